namespace Deblur.Decision;

/// <summary>
/// Keeps the estimate from which most is expected. They enter from the simplest on, and a later one must be plainly better.
/// </summary>
internal sealed class Contest(Forecaster forecaster, RunContext run)
{
    // In decibels. The spectrum measures a line, a disc or a Gaussian more finely than a trial can, so such a leader is harder to beat.
    private const double LeastLead = 0.1, LeastLeadOverShape = 1.4;

    // With the first spectral gain, a shape is the whole of the blur and no piece of it. A blur that varies fills in a kernel's zeros, and
    // seldom leaves it the second.
    private const double AmpleSpectralGain = 0.3, EvenSpectralGain = 0.1;

    // A blur may be a piece of one with this many times its spread.
    private const double PieceInSpreads = 1.5;

    private readonly List<BlurField> _entered = [];
    private (Estimate Estimate, Forecast Forecast)? _leader;

    public Estimate Leader => _leader!.Value.Estimate;

    public Forecast Forecast => _leader!.Value.Forecast;

    /// <summary>Whether no other kernel need be looked for.</summary>
    public bool IsSettled => Forecast.IsSure || IsWhollyExplained;

    /// <summary>Whether a shape leaves no room for another blur in any part.</summary>
    public bool IsWhollyExplained => LeadsWithShape && Leader.Signs.Spectral > AmpleSpectralGain;

    /// <summary>Whether one kernel is probably right everywhere. A trial can like one that suits only its windows.</summary>
    public bool IsSureOfOneKernel => Forecast.IsSure && Leader.Signs.Spectral > EvenSpectralGain;

    public bool MayHaveTurned => !IsWhollyExplained && (!IsSureOfOneKernel || Forecast.MayHaveTurned);

    private bool LeadsWithShape => Leader.Blur.IsSimple && Forecast.IsTrusted;

    public void Enter(Estimate estimate)
    {
        // Two searches often end at the very same shape.
        if (_entered.Exists(earlier => AreSameShape(earlier, estimate.Blur)))
        {
            return;
        }

        _entered.Add(estimate.Blur);
        var forecast = forecaster.Of(estimate, run);
        if (_leader is null || BeatsLeader(forecast))
        {
            _leader = (estimate, forecast);
        }
    }

    public void EnterWhileInDoubt(IEnumerable<Estimate> estimates)
    {
        foreach (var estimate in estimates)
        {
            Enter(estimate);

            // A shape that lost may be only a piece of the kernel that follows it.
            if ((IsSettled && (Leader == estimate || !estimate.Blur.IsSimple)) || Forecast.IsSharp)
            {
                return;
            }
        }
    }

    /// <summary>Makes an estimate the leader whatever the others promised, if its own forecast is acceptable.</summary>
    public bool Impose(Estimate estimate, Func<Forecast, bool> accepts)
    {
        var forecast = forecaster.Of(estimate, run);
        var isAccepted = accepts(forecast);
        _leader = isAccepted ? (estimate, forecast) : _leader;
        return isAccepted;
    }

    /// <summary>For when the blur has shown itself to vary. One kernel that is not sure then rings wherever it does not fit.</summary>
    public void DoubtOneKernel() =>
        _leader = (Leader, Leader.Blur.Kind == FieldKind.Uniform && !Forecast.IsSure ? Forecast.Doubted() : Forecast);

    private static bool AreSameShape(BlurField a, BlurField b) =>
        a.IsSimple && b.IsSimple && a.Light == b.Light && a.Kernel.Weights.SequenceEqual(b.Kernel.Weights);

    // The trial of too small a blur is blind to a part of the error, so its gain is counted against all that the other's could see.
    private static double GainBeside(Forecast own, Forecast other) =>
        own.Gain > 0 && other.IsTrusted && other.InputError > own.InputError
        && (other.IsGentle || other.Spread > PieceInSpreads * own.Spread)
            ? -10 * Math.Log10(1 - own.InputError / other.InputError * (1 - Math.Pow(10, -own.Gain / 10)))
            : own.Gain;

    private bool BeatsLeader(Forecast challenger) => challenger.IsTrusted == Forecast.IsTrusted
        ? GainBeside(challenger, Forecast) > GainBeside(Forecast, challenger) + (LeadsWithShape ? LeastLeadOverShape : LeastLead)
        : challenger.IsTrusted;
}
