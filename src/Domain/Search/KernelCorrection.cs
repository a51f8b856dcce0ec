using Deblur.Evidence;
using Deblur.Kernels;
using Deblur.Networks;
using Deblur.Survey;

namespace Deblur.Search;

/// <summary>
/// Corrects a least-squares kernel with a trained network. The network sees the kernel before and after the fit, and the updates that the
/// view's edges and power spectrum suggest. It predicts a multiplier and an offset for each weight.
/// </summary>
internal static class KernelCorrection
{
    // Subtracted from every corrected weight before negative ones are zeroed, as a fraction of the typical weight Σk².
    private const float FaintShare = 0.02f;

    // Cap on the view area that the network is told, in units of 256 x 256 pixels: the largest that it saw in training.
    private const float MostArea = 1.3f;

    /// <param name="network">The network that corrects kernels.</param>
    /// <param name="kernel">The fitted kernel after <see cref="KernelFit.DropHaze"/>. It is corrected in place.</param>
    /// <param name="before">The kernel at the start of this round.</param>
    /// <param name="fitted">The fitted kernel before <see cref="KernelFit.DropHaze"/>.</param>
    /// <param name="pull">The fit's first gradient step, from <see cref="KernelFit.Pull"/>.</param>
    /// <param name="view">The view to which the kernel was fitted.</param>
    /// <param name="run">For cancellation.</param>
    public static void Apply(UNet network, Plane kernel, Plane before, Plane fitted, Plane pull, EstimationView view, RunContext run)
    {
        using var whole = kernel.Clone();
        whole.Normalise();
        using var spectral = SpectralGradient.On(whole, view);
        using var area = Plane.Filled(kernel.Width, kernel.Height, MathF.Log(Math.Min(MostArea, KernelFit.RelativeArea(view))) / 2);
        var unit = (float)before.Dot(before);
        (Plane Plane, float Gain)[] features =
            [(before, 1 / unit), (fitted, 1 / unit), (pull, 2 / unit), (spectral[0], 1 / unit), (spectral[1], 1 / unit), (area, 1)];
        using var inputs = new Planes(features.Length, index =>
        {
            var even = features[index].Plane.Crop(new Region(0, 0, kernel.Width + 1, kernel.Height + 1));
            even.Scale(features[index].Gain);
            return even;
        });
        using var outputs = network.Apply(inputs.All, run);
        using Plane added = outputs[0].Crop(kernel.Bounds), gate = outputs[1].Crop(kernel.Bounds);
        gate.Scale(1, 1);
        added.Scale(unit, -unit * FaintShare);
        kernel.Multiply(gate);
        kernel.AddScaled(added, 1);
        kernel.Normalise();
    }
}
