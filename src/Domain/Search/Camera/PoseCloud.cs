namespace Deblur.Search;

/// <summary>A place on the grid of poses.</summary>
internal readonly record struct PoseCell(int X, int Y, int Roll)
{
    public static PoseCell operator +(PoseCell a, PoseCell b) => new(a.X + b.X, a.Y + b.Y, a.Roll + b.Roll);

    public int SquaredLength => X * X + Y * Y + Roll * Roll;
}

/// <summary>
/// A camera's path while it is being estimated: weights on a grid of poses that are a pixel apart. A path is a curve, so only the cells
/// in use are kept (Hu and Yang 2012). Immutable.
/// </summary>
internal sealed class PoseCloud
{
    private const float FaintShare = 0.004f;

    // A path of 150 pixels needs fewer. An estimate that has gone astray must not take for ever.
    private const int MostCells = 2500;

    private const float HazeSigma = 0.8f;

    // As shares of a typical weight and of the usual density: the price of a stray weight, and the density at which it halves.
    private const float StrayPrice = 0.05f, OnPathDensity = 0.2f;

    private static readonly PoseCell[] Around =
        [.. Enumerable.Range(0, 27).Select(i => new PoseCell(i % 3 - 1, i / 3 % 3 - 1, i / 9 - 1))];

    private static readonly float[] Nearness =
        Array.ConvertAll(Around, step => MathF.Exp(-step.SquaredLength / (2 * HazeSigma * HazeSigma)));

    // Nothing is ever removed from it, so it lists its cells in the order that they came, and every sum is repeatable.
    private readonly Dictionary<PoseCell, float> _weights = [];

    /// <summary>Adds up the weights of each cell and scales them to a sum of 1. With none, the camera stands still.</summary>
    public PoseCloud(IEnumerable<(PoseCell Cell, float Weight)> weights)
    {
        var positive = weights.Where(entry => entry.Weight > 0 && float.IsFinite(entry.Weight)).DefaultIfEmpty((default, 1)).ToArray();
        var sum = positive.Sum(entry => entry.Weight);
        foreach (var (cell, weight) in positive)
        {
            _weights[cell] = this[cell] + weight / sum;
        }
    }

    public int Count => _weights.Count;

    public IEnumerable<(PoseCell Cell, float Weight)> Weights => _weights.Select(entry => (entry.Key, entry.Value));

    /// <summary>The standard deviation of the roll.</summary>
    public double RollSpread => Math.Sqrt(Math.Max(0, Mean(cell => cell.Roll * cell.Roll) - Math.Pow(Mean(cell => cell.Roll), 2)));

    public float this[PoseCell cell] => _weights.GetValueOrDefault(cell);

    /// <summary>One kernel as a path that is equally undecided about its roll all along.</summary>
    public static PoseCloud Of(Plane kernel, double rollSigma)
    {
        var reach = (int)Math.Ceiling(2 * rollSigma);
        return new PoseCloud(
            from roll in Enumerable.Range(-reach, 2 * reach + 1)
            from i in Enumerable.Range(0, kernel.Length)
            select (
                new PoseCell(i % kernel.Width - kernel.Width / 2, i / kernel.Width - kernel.Height / 2, roll),
                kernel.Values[i] * (float)Math.Exp(-roll * roll / (2 * rollSigma * rollSigma + double.Epsilon))));
    }

    public double Mean(Func<PoseCell, double> value) => _weights.Sum(entry => entry.Value * value(entry.Key));

    /// <summary>The cells in use and their neighbours: where the path may lie after one more fit.</summary>
    public PoseCell[] Neighbourhood() => [.. _weights.Keys.SelectMany(cell => Around.Select(step => cell + step)).Distinct()];

    /// <summary>The same path on a grid that is <paramref name="factor"/> times as fine, by linear interpolation.</summary>
    public PoseCloud Rescaled(double factor)
    {
        return new PoseCloud(
            from entry in _weights
            from x in Taps(entry.Key.X)
            from y in Taps(entry.Key.Y)
            from roll in Taps(entry.Key.Roll)
            select (new PoseCell(x.At, y.At, roll.At), entry.Value * x.Share * y.Share * roll.Share)).WithoutFaint();

        IEnumerable<(int At, float Share)> Taps(int from)
        {
            var reach = Math.Max(1, factor);
            for (var at = (int)Math.Floor(from * factor - reach) + 1; at < from * factor + reach; at++)
            {
                yield return (at, (float)(1 - Math.Abs(at - from * factor) / reach));
            }
        }
    }

    /// <summary>Without scattered weights and loose pieces, as for a kernel, and centred: a mean pose only warps the result.</summary>
    public PoseCloud Tidied(KernelPrior prior)
    {
        var densities = _weights.Keys.ToDictionary(cell => cell, Density);
        var least = prior.HazeShare * Mean(cell => densities[cell]);
        var clear = new PoseCloud(Weights.Where(entry => densities[entry.Cell] > least)).WithoutFaint().WithoutSpecks(prior.SpeckShare);
        var back = new PoseCell(Back(cell => cell.X), Back(cell => cell.Y), Back(cell => cell.Roll));
        return new PoseCloud(clear.Weights.Select(entry => (entry.Cell + back, entry.Weight)));

        int Back(Func<PoseCell, double> axis) => -(int)Math.Round(clear.Mean(axis));
    }

    /// <summary>The price of weight in each of these cells: high away from the path, and low on it.</summary>
    public float[] Prices(PoseCell[] cells)
    {
        var (typical, usual) = ((float)Mean(cell => this[cell]), (float)Mean(cell => Density(cell)));
        return Array.ConvertAll(cells, cell => StrayPrice * typical / (1 + Density(cell) / (OnPathDensity * usual)));
    }

    private float Density(PoseCell cell)
    {
        var sum = 0f;
        for (var i = 0; i < Around.Length; i++)
        {
            sum += Nearness[i] * this[cell + Around[i]];
        }

        return sum;
    }

    private PoseCloud WithoutFaint()
    {
        var least = FaintShare * _weights.Values.Max();
        return new PoseCloud(Weights.Where(entry => entry.Weight > least).OrderByDescending(entry => entry.Weight).Take(MostCells));
    }

    private PoseCloud WithoutSpecks(float shareOfMass)
    {
        HashSet<PoseCell> seen = [];
        List<List<(PoseCell Cell, float Weight)>> pieces = [];
        foreach (var seed in Weights.Where(entry => seen.Add(entry.Cell)))
        {
            List<(PoseCell Cell, float Weight)> piece = [seed];
            for (var next = 0; next < piece.Count; next++)
            {
                foreach (var step in Around)
                {
                    var cell = piece[next].Cell + step;
                    if (_weights.TryGetValue(cell, out var weight) && seen.Add(cell))
                    {
                        piece.Add((cell, weight));
                    }
                }
            }

            pieces.Add(piece);
        }

        var least = Math.Min(shareOfMass, pieces.Max(Mass));
        return new PoseCloud(pieces.Where(piece => Mass(piece) >= least).SelectMany(piece => piece));

        static float Mass(List<(PoseCell Cell, float Weight)> piece) => piece.Sum(entry => entry.Weight);
    }
}
