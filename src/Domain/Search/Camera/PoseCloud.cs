using System.Numerics;

namespace Deblur.Search;

/// <summary>A point on the grid of camera poses, in whole steps of yaw (X), pitch (Y) and roll.</summary>
internal readonly record struct PoseCell(int X, int Y, int Roll)
{
    public static PoseCell operator +(PoseCell a, PoseCell b) => new(a.X + b.X, a.Y + b.Y, a.Roll + b.Roll);

    public int SquaredLength => X * X + Y * Y + Roll * Roll;
}

/// <summary>
/// A camera path during estimation: the fraction of the exposure spent at each point of a 3-D grid of poses, about a pixel apart. A path is
/// a curve and fills little of the grid, so only non-zero cells are stored (Hu and Yang 2012). Immutable.
/// </summary>
internal sealed class PoseCloud
{
    // Poses whose weight is at most this fraction of the peak are dropped.
    private const float FaintShare = 0.004f;

    // The most poses kept, heaviest first. A path of 150 pixels needs fewer; the limit bounds the time spent on an estimate that has
    // diverged.
    private const int MostCells = 2500;

    // The σ, in grid steps, of the Gaussian that measures the local density of the weights over 3 x 3 x 3 cells.
    private const float HazeSigma = 0.8f;

    // The l1 penalty on a pose far from the path, as a fraction of the typical weight Σw².
    private const float StrayPrice = 0.05f;

    // The local density at which that penalty is halved, as a fraction of the path's weighted mean density.
    private const float OnPathDensity = 0.2f;

    private static readonly PoseCell[] Around =
        [.. Enumerable.Range(0, 27).Select(i => new PoseCell(i % 3 - 1, i / 3 % 3 - 1, i / 9 - 1))];

    private static readonly float[] NeighbourWeights =
        Array.ConvertAll(Around, step => MathF.Exp(-step.SquaredLength / (2 * HazeSigma * HazeSigma)));

    // No entry is ever removed, so the dictionary enumerates in insertion order, and floating-point sums over it are repeatable.
    private readonly Dictionary<PoseCell, float> _weights = [];

    /// <summary>
    /// Adds up the positive weights of each cell and scales them to a sum of 1. If there are none, the result is a single pose at the
    /// origin: no motion.
    /// </summary>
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

    /// <summary>The standard deviation of the roll, in grid steps.</summary>
    public double RollSpread => Math.Sqrt(Math.Max(0, Mean(cell => cell.Roll * cell.Roll) - Math.Pow(Mean(cell => cell.Roll), 2)));

    public float this[PoseCell cell] => _weights.GetValueOrDefault(cell);

    /// <summary>
    /// A starting path from one uniform kernel. The kernel gives yaw and pitch, and each of its weights is spread over roll by the same
    /// Gaussian, of <paramref name="rollSigma"/> grid steps.
    /// </summary>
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

    /// <summary>A straight path through the origin, of this many grid steps from end to end, and about two thick.</summary>
    public static PoseCloud Line(Vector3 span)
    {
        var count = 2 + (int)(2 * span.Length());
        return new PoseCloud(
            from index in Enumerable.Range(0, count)
            let point = span * ((index + 0.5f) / count - 0.5f)
            from step in Around
            let cell = new PoseCell((int)MathF.Round(point.X), (int)MathF.Round(point.Y), (int)MathF.Round(point.Z)) + step
            select (cell, MathF.Exp(-Vector3.DistanceSquared(point, new(cell.X, cell.Y, cell.Roll)) / (2 * HazeSigma * HazeSigma))));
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

    /// <summary>
    /// A copy without scattered weights, faint weights and small disconnected components, as in a kernel's clean-up. It is centred on its
    /// mean pose, to the nearest step, since an offset would only warp the result.
    /// </summary>
    public PoseCloud Tidied(KernelPrior prior)
    {
        var densities = _weights.Keys.ToDictionary(cell => cell, Density);
        var least = prior.HazeShare * Mean(cell => densities[cell]);
        var clear = new PoseCloud(Weights.Where(entry => densities[entry.Cell] > least)).WithoutFaint().WithoutSpecks(prior.SpeckShare);
        var back = new PoseCell(Back(cell => cell.X), Back(cell => cell.Y), Back(cell => cell.Roll));
        return new PoseCloud(clear.Weights.Select(entry => (entry.Cell + back, entry.Weight)));

        int Back(Func<PoseCell, double> axis) => -(int)Math.Round(clear.Mean(axis));
    }

    /// <summary>The l1 penalty on the weight of each of these cells: high far from the current path, and low on it.</summary>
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
            sum += NeighbourWeights[i] * this[cell + Around[i]];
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
