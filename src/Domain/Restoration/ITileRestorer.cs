namespace Deblur.Restoration;

/// <summary>Deconvolves tiles that share one kernel. Each <see cref="Finish"/> has one of these.</summary>
internal interface ITileRestorer : IDisposable
{
    /// <summary>The blur, which it owns.</summary>
    TileBlur Blur { get; }

    /// <summary>The sharp tile's channels, as stored.</summary>
    Planes Restore(TileObservation observed, RunContext run);
}
