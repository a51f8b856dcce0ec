namespace Deblur.Survey;

/// <summary>The transforms of a plane's two gradients.</summary>
internal sealed record Gradients(Spectrum Horizontal, Spectrum Vertical) : IDisposable
{
    public void Dispose()
    {
        Horizontal.Dispose();
        Vertical.Dispose();
    }
}
