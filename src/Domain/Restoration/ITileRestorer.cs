namespace Deblur.Restoration;

/// <summary>Deconvolves tiles that share one kernel. Each <see cref="Finish"/> has one of these.</summary>
internal interface ITileRestorer : IDisposable
{
    /// <summary>The blur, which it owns.</summary>
    TileBlur Blur { get; }

    /// <summary>The sharp tile's channels, as stored. They need be right only in the part of the tile that is kept.</summary>
    Planes Restore(TileObservation observed, Region kept, RunContext run);
}
