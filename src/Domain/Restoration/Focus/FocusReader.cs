using System.Numerics.Tensors;
using Deblur.Blurs;
using Deblur.Networks;
using Deblur.Pixels;
using Deblur.Survey;

namespace Deblur.Restoration;

/// <summary>What is out of focus, and by how much.</summary>
/// <param name="Blur">The radius at each place.</param>
/// <param name="FocusedShare">The share of the detail that is in focus.</param>
/// <param name="PrintShare">The share of the detail that is print.</param>
/// <param name="StepSpread">The standard deviation of the detail's steps, which is small if one disc blurs it all.</param>
internal sealed record FocusReading(DefocusBlur Blur, double FocusedShare, double PrintShare, double StepSpread);

/// <summary>Reads the radius of the defocus at each place of a survey's area. training/recipe/refocus.py has the same steps.</summary>
internal static class FocusReader
{
    // In pixels: the side of the cells that have one radius each.
    private const int CellSide = 4;

    // A place under this step is as sharp as a lens makes it, and is kept.
    private const float LeastStep = 0.75f;

    // Contrast of this strength, in stored values, counts as half a place with detail.
    private const float NotableContrast = 0.015f;

    // In pixels: what the network must see around an area, to read the radius at its edge.
    private const int Context = 32;

    private const int Steps = DefocusBlur.LastStep + 1, PrintAt = Steps;

    public static FocusReading Read(PictureSurvey survey, RunContext run)
    {
        var (picture, area) = (survey.Picture, survey.Area);
        var (columns, rows) = (Math.Max(1, picture.Width / CellSide), Math.Max(1, picture.Height / CellSide));
        var (cells, colours) = (new Place[columns * rows], picture.IsGrey() ? 1 : picture.Colours);
        var tiling = new Tiling(area.Grown(Context).Within(survey.Content), new DefocusBlur(new Coverage(picture.Bounds, [0], 1)));
        using var bank = new DiscBank(tiling.Fft);
        run.For(tiling.Tiles.Count, (index, share) =>
        {
            var tile = tiling.Tiles[index];
            using var seen = new FocusTile(picture, tile.Seen, colours, bank);
            using var contrast = LocalContrast.Of(seen.Detail);
            using var outputs = Outputs(seen, contrast, share);
            foreach (var (row, y) in Owned(rows, picture.Height, tile.Kept.Y, tile.Down))
            {
                foreach (var (column, x) in Owned(columns, picture.Width, tile.Kept.X, tile.Across))
                {
                    cells[row * columns + column] =
                        area.Grown(CellSide).Contains(x, y) ? PlaceAt(outputs, contrast, x - tile.Seen.X, y - tile.Seen.Y) : default;
                }
            }
        });

        using var counted = survey.Part?.Over(picture.Bounds, columns, rows) ?? Plane.Filled(columns, rows, 1);
        return Summed([.. cells.Select((cell, i) => cell with { Detail = cell.Detail * counted.Values[i] })], columns, picture.Bounds);
    }

    private static FocusReading Summed(Place[] cells, int columns, Region frame)
    {
        var steps = Array.ConvertAll(cells, cell => Coverage.ToShare(cell.Step < LeastStep ? 0 : cell.Step / DefocusBlur.LastStep));
        var detail = cells.Sum(cell => cell.Detail) + 1e-6;
        var mean = Mean(cell => cell.Step);
        return new FocusReading(
            new DefocusBlur(new Coverage(frame, steps, columns)),
            Mean(cell => cell.Step < LeastStep ? 1 : 0),
            Mean(cell => cell.Print),
            Math.Sqrt(Mean(cell => Math.Pow(cell.Step - mean, 2))));

        double Mean(Func<Place, double> value) => cells.Sum(cell => cell.Detail * value(cell)) / detail;
    }

    // The cells along one side whose middles a tile has the greater share of, with those middles in the picture's pixels.
    private static IEnumerable<(int Cell, int Middle)> Owned(int count, int length, int start, float[] shares) =>
        from cell in Enumerable.Range(0, count)
        let middle = (int)((cell + 0.5) * length / count)
        let at = middle - start
        where at >= 0 && at < shares.Length && shares[at] > 0.5f
        select (cell, middle);

    // Scales the tile's planes in place.
    private static FeatureMap Outputs(FocusTile tile, Plane contrast, RunContext run)
    {
        using Plane gain = LocalContrast.Reciprocal(contrast), logarithm = LocalContrast.Logarithm(contrast);
        tile.Detail.Multiply(gain);
        gain.Scale(1 / 4f);
        tile.Changes.ForEach(change => change.Multiply(gain));
        tile.Brightness.Scale(2, -1);
        return FocusNetworks.Radius.ApplyFolded([.. tile.Changes.All, tile.Detail, logarithm, tile.Brightness], run);
    }

    // The mean of the four outputs around a cell's middle.
    private static Place PlaceAt(FeatureMap outputs, Plane contrast, int x, int y)
    {
        var (step, print) = (0f, 0f);
        for (var corner = 0; corner < 4; corner++)
        {
            var odds = outputs.Pixel(Math.Max(0, x / 2 - corner % 2), Math.Max(0, y / 2 - corner / 2));
            (step, print) = (step + LikeliestStep(odds[..Steps]) / 4, print + (float)Logistic.Of(odds[PrintAt]) / 4);
        }

        var strength = MathF.Pow(contrast[x, y] / NotableContrast, 4);
        return new Place(step, print, strength / (1 + strength));
    }

    // Squaring the chances favours the likeliest step over a mean of distant ones.
    private static float LikeliestStep(Span<float> odds)
    {
        var (most, sum, weighted) = (TensorPrimitives.Max<float>(odds), 0f, 0f);
        for (var step = 0; step < odds.Length; step++)
        {
            var chance = MathF.Exp(2 * (odds[step] - most));
            (sum, weighted) = (sum + chance, weighted + step * chance);
        }

        return weighted / sum;
    }

    private readonly record struct Place(float Step, float Print, float Detail);
}
