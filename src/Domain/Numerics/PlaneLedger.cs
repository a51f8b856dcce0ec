namespace Deblur.Numerics;

/// <summary>
/// Counts the planes that a flow of work has made and not disposed of, on whatever threads, so that a test can fail on a leak.
/// </summary>
internal sealed class PlaneLedger
{
    private static readonly AsyncLocal<PlaneLedger?> Ambient = new();

    private int _outstanding;

    public static PlaneLedger? Current => Ambient.Value;

    /// <summary>Runs the work, and counts the planes that it left.</summary>
    public static (T Result, int Leaked) Watch<T>(Func<T> work)
    {
        var ledger = Ambient.Value = new PlaneLedger();
        try
        {
            return (work(), ledger._outstanding);
        }
        finally
        {
            Ambient.Value = null;
        }
    }

    public void Add(int planes) => Interlocked.Add(ref _outstanding, planes);
}
