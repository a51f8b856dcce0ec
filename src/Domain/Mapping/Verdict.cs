using Deblur.Networks;

namespace Deblur.Mapping;

/// <summary>Sums a map up in one answer. training/recipe/verdict.py fits the chance that nothing is sharp.</summary>
internal static class Verdict
{
    // The sharpest small and large parts are squares that reach these shares of the picture's side each way.
    private const double SmallPartReach = 1 / 40.0, LargePartReach = 1 / 14.0;

    // A picture is featureless unless this share of some small part has detail.
    private const double LeastDetail = 0.3;

    // Less than this share of the detail is too little to speak of as a blurred part.
    private const double LeastBlurredShare = 0.08;

    private static readonly Perceptron NothingSharp = ModelFile.Read("verdict", reader => new Perceptron(reader));

    public static BlurCheck On(CellGrid grid)
    {
        if (Most(grid, cell => cell.Detail, SmallPartReach) < LeastDetail)
        {
            return new BlurCheck(new BlurMap(grid)) { Verdict = BlurVerdict.Featureless };
        }

        var (blurred, share) = (Logistic.Of(NothingSharp.Apply(Features(grid))[0]), grid.BlurredShare);
        var verdict = blurred > 0.5 ? BlurVerdict.Blurred : share < LeastBlurredShare ? BlurVerdict.Sharp : BlurVerdict.PartlyBlurred;
        var hasBlur = verdict != BlurVerdict.Sharp;
        return new BlurCheck(new BlurMap(grid))
        {
            Verdict = verdict,
            Blurred = blurred,
            Kind = hasBlur ? Cell.Likeliest(grid.Kinds) : null,
            Size = hasBlur ? (int)MathF.Round(grid.Size()) : 0,
            Share = share,
        };
    }

    /// <summary>A change here needs the verdict trained again.</summary>
    public static double[] Features(CellGrid grid)
    {
        double[] shares =
        [
            grid.Cells.Average(cell => cell.Detail),
            grid.Cells.Average(cell => cell.BlurredDetail),
            grid.Cells.Average(cell => cell.SharpDetail),
            grid.Cells.Average(cell => Math.Pow(cell.SharpDetail, 4)),
            Most(grid, cell => cell.SharpDetail, SmallPartReach),
            Most(grid, cell => cell.SharpDetail, LargePartReach),
        ];
        return Array.ConvertAll(shares, share => Math.Log(Math.Max(0, share) + 1e-3));
    }

    private static float Most(CellGrid grid, Func<Cell, float> value, double reach)
    {
        using var means = grid.Around(value, reach);
        return means.Max();
    }
}
