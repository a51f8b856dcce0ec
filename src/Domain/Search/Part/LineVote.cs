using System.Numerics;
using Deblur.Blurs;
using Deblur.Mapping;
using Deblur.Survey;

namespace Deblur.Search;

/// <summary>Patches from all over a picture vote for straight motions, by their cepstra. Those that the map calls sharp abstain.</summary>
internal static class LineVote
{
    // In deviations of chance: a trough starts to count at the first, and no patch counts for more than the second.
    private const float LeastDepth = 2, MostDepth = 8;

    // A motion that is quite unlike the map's gets this share of a patch's vote.
    private const float UnlikeShare = 0.3f;

    // In pixels: winners lie at least this far apart.
    private const float LeastDistance = 2.5f;

    // The most patches along a side, which bounds the time in a large picture.
    private const int MostPatchesAcross = 24;

    /// <summary>The motions with the most votes, from end to end in the picture's pixels.</summary>
    public static List<Vector2> Winners(PictureSurvey survey, CellGrid map, int count)
    {
        using var cepstra = new PatchCepstra(survey, map.Moved().Size(0.75));
        using var votes = Plane.Zeros(PatchCepstra.LagsAcross, PatchCepstra.LagsAcross);
        var (copy, area, shrink) = (cepstra.Bounds, survey.Area, cepstra.Shrink);
        foreach (var patch in copy.Spread(Math.Min(PatchCepstra.PatchSide, Math.Min(copy.Width, copy.Height)), MostPatchesAcross))
        {
            var inPicture = new Region(area.X + shrink * patch.X, area.Y + shrink * patch.Y, shrink * patch.Width, shrink * patch.Height);
            var seen = map.Within(inPicture, null).Moved().Mean();
            using var depths = cepstra.Depths(patch.X, patch.Y);
            foreach (var (index, lag) in PatchCepstra.Lags.Where(lag => depths.Values[lag.Index] > LeastDepth))
            {
                votes.Values[index] += (Math.Min(MostDepth, depths.Values[index]) - LeastDepth)
                    * MathF.Sqrt(seen.Detail) * float.Lerp(UnlikeShare, 1, seen.Likeness(shrink * lag));
            }
        }

        List<Vector2> winners = [];
        var voted = PatchCepstra.Lags.Where(lag => votes.Values[lag.Index] > 0);
        foreach (var (index, lag) in voted.OrderByDescending(lag => votes.Values[lag.Index]))
        {
            if (winners.Count < count && winners.TrueForAll(earlier => FlowBlur.Distance(earlier / shrink, lag) >= LeastDistance))
            {
                winners.Add(shrink * PatchCepstra.Refined(votes, index));
            }
        }

        return winners;
    }
}
