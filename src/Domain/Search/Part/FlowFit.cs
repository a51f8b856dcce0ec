using System.Numerics;
using Deblur.Blurs;
using Deblur.Mapping;
using Deblur.Survey;

namespace Deblur.Search;

/// <summary>
/// Fits a smooth field of straight motions. Each patch has a score for every motion, from its cepstrum and from the map. The patches then
/// take turns to choose, at a price for differing from their neighbours (iterated conditional modes; Besag 1986).
/// </summary>
internal static class FlowFit
{
    // In the copy's pixels, and in patches: how far apart the patches are, as long as there are not too many.
    private const int Spacing = 64, MostAcross = 24;

    // In deviations of a trough: the most that one counts, and the worth of agreeing with the map.
    private const float MostDepth = 8, MapWorth = 4;

    // In the same unit: the price of a neighbour whose motion is quite different. That is one whose ends lie this many pixels apart, and
    // this share of its length.
    private const float NeighbourPrice = 2, FarPixels = 3, FarShare = 0.35f;

    // The number of times that each patch chooses its motion again, given its neighbours'.
    private const int Rounds = 4;

    /// <summary>The field, and the mean depth of the troughs that it lies in.</summary>
    public static (FlowBlur Blur, double Depth) Of(PictureSurvey survey, CellGrid map, RunContext run)
    {
        using var cepstra = new PatchCepstra(survey, map.Size());
        var (frame, area, shrink) = (survey.Picture.Bounds, survey.Area, cepstra.Shrink);
        var (columns, rows) = (Across(frame.Width), Across(frame.Height));
        var patches = run.Map([.. frame.Cells(columns, rows)], (cell, _) =>
        {
            var depths = cepstra.Depths(
                Corner(cell.X + cell.Width / 2 - area.X, cepstra.Bounds.Width),
                Corner(cell.Y + cell.Height / 2 - area.Y, cepstra.Bounds.Height));
            return (Depths: depths, Scores: Scores(depths, map.Within(cell.Grown(cell.Width / 4), null).Mean(), shrink));
        });

        // At first each takes what its neighbourhood likes best.
        var chosen = run.Map([.. Enumerable.Range(0, patches.Length)], (patch, _) =>
            Best(lag => 2 * patches[patch].Scores[lag] + Neighbours(patch).Sum(other => patches[other].Scores[lag])));
        for (var turn = 0; turn < Rounds * patches.Length; turn++)
        {
            run.ThrowIfCancelled();
            var patch = turn % patches.Length;
            Vector2[] around = [.. Neighbours(patch).Select(other => PatchCepstra.Lags[chosen[other]].Lag)];
            chosen[patch] = Best(lag => patches[patch].Scores[lag] - Price(PatchCepstra.Lags[lag].Lag, around));
        }

        var indices = Array.ConvertAll(chosen, lag => PatchCepstra.Lags[lag].Index);
        var depth = patches.Zip(indices, (patch, index) => patch.Depths.Values[index]).Average();
        Vector2[] motions = [.. patches.Zip(indices, (patch, index) => shrink * PatchCepstra.Refined(patch.Depths, index))];
        Array.ForEach(patches, patch => patch.Depths.Dispose());
        return (new FlowBlur(frame, motions, columns), depth);

        int Across(int length) => Math.Clamp(length / shrink / Spacing, 1, MostAcross);

        int Corner(int middle, int length) =>
            Math.Clamp(middle / shrink - PatchCepstra.PatchSide / 2, 0, Math.Max(0, length - PatchCepstra.PatchSide));

        IEnumerable<int> Neighbours(int patch) => new[]
        {
            patch % columns > 0 ? patch - 1 : -1, (patch + 1) % columns > 0 ? patch + 1 : -1, patch - columns, patch + columns,
        }.Where(other => other >= 0 && other < columns * rows);
    }

    private static int Best(Func<int, float> score) => Enumerable.Range(0, PatchCepstra.Lags.Count).MaxBy(score);

    private static float[] Scores(Plane depths, Cell seen, int shrink) => [.. PatchCepstra.Lags.Select(lag =>
        Math.Clamp(depths.Values[lag.Index], 0, MostDepth) + MapWorth * seen.Likeness(shrink * lag.Lag))];

    private static float Price(Vector2 motion, Vector2[] neighbours)
    {
        var price = 0f;
        foreach (var other in neighbours)
        {
            price += NeighbourPrice * Math.Min(1.5f, FlowBlur.Distance(motion, other) / (FarPixels + FarShare * other.Length()));
        }

        return price;
    }
}
