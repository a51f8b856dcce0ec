using System.Numerics;
using Deblur.Blurs;
using Deblur.Kernels;
using Deblur.Mapping;
using Deblur.Proposals;
using Deblur.Survey;

namespace Deblur.Decision;

/// <summary>
/// The numbers that the judge sees, each on a scale where its extremes do not rule. A change needs the judge trained again. One that is
/// added at the end needs only a further stage of its training.
/// </summary>
internal sealed class Features(PictureSurvey survey) : IDisposable
{
    // The blur is compared with the map in a grid of this many places each way.
    private const int PlacesAcross = 4;

    // Only a kernel that all but fills its search's window is suspect, so the share that it fills is raised to this power.
    private const double FullnessPower = 6;

    // The numbers of features that OfOverall and OfFaults give.
    private const int OverallCount = 9, FaultCount = 5;

    private readonly CellGrid _map = survey.Check.Map.Grid;
    private readonly CommonEvidence _evidence = new(survey);
    private double[]? _ofPicture;

    /// <param name="estimate">The blur, and what its proposer measured.</param>
    /// <param name="close">Its trial in windows.</param>
    /// <param name="overall">Its trial in a small copy of the whole picture, if it has one.</param>
    /// <param name="run">Threads and cancellation.</param>
    public double[] Of(Estimate estimate, Trial close, Trial? overall, RunContext run) =>
    [
        .. OfClose(close), .. overall is null ? new double[OverallCount] : OfOverall(overall),
        .. _evidence.Of(estimate.Blur, run).SelectMany(OfScale), .. OfSigns(estimate.Signs), .. OfBlur(estimate.Blur),
        .. AgainstMap(estimate.Blur, close), .. _ofPicture ??= OfPicture(),
        .. OfFaults(close), .. overall is null ? new double[FaultCount] : OfFaults(overall), .. AgainstOthers(estimate.Signs),
    ];

    public void Dispose() => _evidence.Dispose();

    private static double Flag(bool holds) => holds ? 1 : 0;

    private static double[] OfClose(Trial trial) =>
        [Math.Asinh(trial.WorstGain), Math.Asinh(trial.WorstPlainGain), Math.Asinh(trial.BestGain), .. OfOverall(trial)];

    private static double[] OfOverall(Trial trial) =>
    [
        trial.Gain, Math.Asinh(trial.Gain), Math.Asinh(trial.PlainGain), Math.Log(trial.InputError),
        trial.BlurredAfter, trial.BlurredAfter * Math.Log(trial.SizeAfter),
        Math.Log(trial.Change), Math.Log(trial.VariationGrowth), Math.Log(trial.SlopeGrowth),
    ];

    private static double[] OfFaults(Trial trial) =>
    [
        Math.Asinh(20 * trial.WorstLoss), Math.Asinh(20 * trial.WorstPlainLoss),
        Math.Asinh(1000 * trial.Excess), Math.Asinh(500 * trial.WorstExcess), Math.Log(trial.CalmGrowth),
    ];

    private static double[] AgainstOthers(Signs signs) =>
    [
        signs.Agreement, signs.DiscLikeness, Math.Pow(signs.DiscLikeness, 2) * Math.Asinh(signs.DiscSpread), Math.Asinh(signs.DiscSpread),
        Flag(signs.IsUnasked),
    ];

    private static double[] OfScale(ScaleEvidence evidence) =>
        [Math.Asinh(20 * evidence.Spectral), Math.Asinh(20 * evidence.WorstSpectral), Math.Asinh(10 * evidence.Phase)];

    private static double[] OfSigns(Signs signs) =>
    [
        Math.Asinh(50 * signs.Spectral), Math.Asinh(10 * signs.Handedness), Math.Log(signs.Thickness),
        Math.Asinh(signs.Streak?.Support ?? 0),
        Math.Asinh(signs.Distinctness / 4), signs.OutlineEvidence, Math.Asinh(50 * signs.LeadOverOneKernel), signs.StepSpread,
        Math.Pow(signs.Fullness, FullnessPower),
        Flag(signs.Rank > 0), Flag(signs.IsAgainstLightTest), Flag(signs.IsGiven),
    ];

    private static double[] OfBlur(BlurField blur)
    {
        KernelKind? shape = blur.IsSimple && !blur.IsDefocus ? blur.Kernel.Kind : null;
        return
        [
            Flag(shape == KernelKind.Line), Flag(shape == KernelKind.Defocus), Flag(shape == KernelKind.Gaussian), Flag(blur.IsDefocus),
            Flag(blur.ChangePerPixel > 0), Flag(blur.Throughout is FlowBlur), Flag(blur.Layers[0].Part is not null),
            Math.Log(blur.Layers.Count), Flag(blur.Light == Light.Linear),
        ];
    }

    // In decibels: what a picture gains if only this share of its error is reduced by the gain.
    private static double GainOverAll(double gain, double share) => -10 * Math.Log10(1 - share * (1 - Math.Pow(10, -gain / 10)));

    private static KernelMoments MomentsOf(Kernel kernel)
    {
        using var weights = kernel.ToPlane();
        return KernelMoments.Of(weights);
    }

    // How much of what the map saw blurred, and sharp, the blur covers, and how far its size and direction are from the map's.
    // The map often underrates a long blur, so a difference in size counts only as far as the trial left a doubt.
    private double[] AgainstMap(BlurField blur, Trial trial)
    {
        var parts = blur.Layers.Select(layer => _map.Within(_map.Frame, layer.Changed)).ToArray();
        var places = (
            from layer in blur.Layers.Zip(parts)
            from place in _map.Frame.Cells(PlacesAcross, PlacesAcross)
            let seen = layer.Second.Within(place, null).Mean()
            let moments = MomentsOf(layer.First.Throughout.KernelAt(place.X + place.Width / 2, place.Y + place.Height / 2))
            select (
                Weight: seen.BlurredDetail + 1e-6,
                Excess: Math.Log((1 + Math.Sqrt(12) * moments.Major) / seen.Size),
                Turn: Vector2.Distance(seen.Elongation, moments.Elongation()))).ToArray();
        var (weight, spread, doubt) = (places.Sum(place => place.Weight), MomentsOf(blur.Kernel).Spread, Math.Sqrt(trial.BlurredAfter));
        var covered = parts.Sum(part => part.Cells.Sum(cell => cell.BlurredDetail)) / (_map.Cells.Sum(cell => cell.BlurredDetail) + 1);
        return
        [
            covered,
            Math.Asinh(GainOverAll(trial.Gain, blur.Layers[0].Part is null ? 1 : Math.Min(1, covered))),
            Math.Sqrt(
                parts.Sum(part => part.Cells.Sum(cell => cell.SharpDetail)) / (parts.Sum(part => part.Cells.Sum(cell => cell.Detail)) + 1)),
            doubt * places.Sum(place => place.Weight * place.Excess) / weight,
            doubt * places.Sum(place => place.Weight * Math.Abs(place.Excess)) / weight,
            places.Sum(place => place.Weight * place.Turn) / weight,
            Math.Log(0.5 + spread),
            Math.Sqrt(SharpParts.Despite(survey, spread)),
        ];
    }

    private double[] OfPicture()
    {
        var (check, whole) = (survey.Check, _map.Mean());
        var places = _map.Frame.Cells(PlacesAcross, PlacesAcross).Select(place => _map.Within(place, null).Mean()).ToArray();
        var weight = places.Sum(place => place.BlurredDetail) + 1e-6;
        using Plane brightness = survey.Overview.Brightness(survey.Area, Light.Stored), clipped = survey.Overview.Unusable(survey.Area);
        return
        [
            check.Blurred, check.Share, _map.MovedShare, _map.Kinds[(int)BlurKind.Defocus], _map.Kinds[(int)BlurKind.Motion],
            places.Sum(place => place.BlurredDetail * Math.Abs(Math.Log(place.Size / whole.Size))) / weight,
            places.Sum(place => place.BlurredDetail * Vector2.Distance(place.Elongation, whole.Elongation)) / weight,
            Math.Asinh(5 * survey.FineDetail), survey.Sharpness, Math.Log(survey.Noise + 0.002),
            Math.Asinh(200 * clipped.Mean()), brightness.Mean(),
        ];
    }
}
