using Deblur.Evidence;
using Deblur.Kernels;
using Deblur.Survey;

namespace Deblur.Decision;

/// <summary>How well a blur explains the same few views at one scale. Each is a score of <see cref="Merit"/>.</summary>
/// <param name="Spectral">The mean over the views.</param>
/// <param name="WorstSpectral">That of the view that it explains worst.</param>
/// <param name="Phase">The mean over the views.</param>
internal readonly record struct ScaleEvidence(double Spectral, double WorstSpectral, double Phase);

/// <summary>
/// Scores every blur of one picture in the same views, at full, half and quarter size. A proposer's own score comes from a view and a scale
/// of its own choosing, so two of those cannot be compared. A piece of a long blur does well at full size, and badly at a quarter.
/// </summary>
internal sealed class CommonEvidence(PictureSurvey survey) : IDisposable
{
    // In a view's pixels: its side, the least side of a cell that gets a view of its own, and the kernel for which it is padded.
    private const int ViewSide = 144, LeastCellSide = 80, PaddedKernelSize = 21;

    // The most views along a side.
    private const int MostAcross = 2;

    private static readonly double[] Scales = [1, 0.5, 0.25];

    private Witness[][]? _witnesses;

    public ScaleEvidence[] Of(BlurField blur, RunContext run) =>
        run.Map(_witnesses ??= run.Map(Scales, WitnessesAt), (witnesses, _) =>
        {
            var merits = Array.ConvertAll(witnesses, witness => witness.Score(blur));
            return merits.Length == 0 ? default : new ScaleEvidence(
                merits.Average(merit => merit.Spectral), merits.Min(merit => merit.Spectral), merits.Average(merit => merit.Phase));
        });

    public void Dispose() => Array.ForEach([.. (_witnesses ?? []).SelectMany(witnesses => witnesses)], witness => witness.Dispose());

    private Witness[] WitnessesAt(double scale, RunContext run)
    {
        var (pyramid, area) = (new Pyramid(survey, run), survey.Area);
        return pyramid.ShorterSide * scale < OptionRules.MinMeasurableSide ? [] :
        [
            .. from cell in area.Cells(Count(area.Width), Count(area.Height))
               let window = survey.Within(cell).Window((int)(ViewSide / scale))
               let view = pyramid.View(window, scale, Light.Auto, PaddedKernelSize)
               select new Witness(window, scale, view, new KernelScorer(view, RunContext.Alone)),
        ];

        int Count(int length) => Math.Clamp((int)(length * scale / LeastCellSide), 1, MostAcross);
    }

    private sealed record Witness(Region Window, double Scale, EstimationView View, KernelScorer Scorer) : IDisposable
    {
        // A view says nothing of a kernel that is longer than itself.
        public Merit Score(BlurField blur)
        {
            using var kernel = blur.KernelAt(Window.X + Window.Width / 2, Window.Y + Window.Height / 2).ScaledBy(Scale);
            return kernel.Width > View.Seen.Width || kernel.Height > View.Seen.Height ? default : Scorer.Score(kernel);
        }

        public void Dispose() => Array.ForEach<IDisposable>([Scorer, View], part => part.Dispose());
    }
}
