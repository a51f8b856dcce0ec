namespace Deblur.Decision;

/// <summary>
/// Keeps the estimate from which most is expected. They enter from the simplest on, and a later one must be plainly better.
/// </summary>
internal sealed class Contest(Forecaster forecaster, RunContext run)
{
    // In decibels. The spectrum measures a line, a disc or a Gaussian more finely than a trial can, so such a leader is harder to beat.
    private const double LeastLead = 0.1, LeastLeadOverShape = 1.4;

    // With this spectral gain, a shape is the whole of the blur and no piece of it.
    private const double AmpleSpectralGain = 0.3;

    private (Estimate Estimate, Forecast Forecast)? _leader;

    public Estimate Leader => _leader!.Value.Estimate;

    public Forecast Forecast => _leader!.Value.Forecast;

    /// <summary>Whether no other kernel need be looked for.</summary>
    public bool IsSettled => Forecast.IsSure || IsWhollyExplained;

    /// <summary>Whether a shape leaves no room for another blur in any part.</summary>
    public bool IsWhollyExplained => LeadsWithShape && Leader.Signs.Spectral > AmpleSpectralGain;

    private bool LeadsWithShape => Leader.Blur.IsSimple && Forecast.IsTrusted;

    public void Enter(Estimate estimate)
    {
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
            if (IsSettled || Forecast.IsSharp)
            {
                return;
            }
        }
    }

    /// <summary>Makes an estimate the leader whatever the others promised, if its own forecast is acceptable.</summary>
    public bool Impose(Estimate estimate, Func<Forecast, bool> accepts)
    {
        var forecast = forecaster.Of(estimate, run);
        _leader = accepts(forecast) ? (estimate, forecast) : _leader;
        return accepts(forecast);
    }

    private bool BeatsLeader(Forecast challenger) => challenger.IsTrusted == Forecast.IsTrusted
        ? challenger.Gain > Forecast.Gain + (LeadsWithShape ? LeastLeadOverShape : LeastLead)
        : challenger.IsTrusted;
}
