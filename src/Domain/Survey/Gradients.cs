namespace Deblur.Survey;

/// <summary>The Fourier transforms of a plane's horizontal and vertical gradients.</summary>
internal sealed record Gradients(Spectrum Horizontal, Spectrum Vertical) : IDisposable
{
    public void Dispose()
    {
        Horizontal.Dispose();
        Vertical.Dispose();
    }
}
