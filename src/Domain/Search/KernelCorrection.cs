using Deblur.Evidence;
using Deblur.Kernels;
using Deblur.Networks;
using Deblur.Survey;

namespace Deblur.Search;

/// <summary>Corrects a fitted kernel with a network that knows kernels, and sees what the view's edges and spectrum ask for.</summary>
internal static class KernelCorrection
{
    // Of the kernel's typical weight.
    private const float FaintShare = 0.02f;

    // The largest view in training, in standard areas.
    private const float MostArea = 1.3f;

    /// <param name="network">The trained one.</param>
    /// <param name="kernel">The fit without its haze, which is changed.</param>
    /// <param name="before">The kernel that the round began with.</param>
    /// <param name="fitted">The fit.</param>
    /// <param name="pull">Its first step.</param>
    /// <param name="view">What was seen.</param>
    /// <param name="run">For cancellation.</param>
    public static void Apply(UNet network, Plane kernel, Plane before, Plane fitted, Plane pull, ScaledWindow view, RunContext run)
    {
        using var whole = kernel.Clone();
        whole.Normalise();
        using var spectral = SpectralPull.On(whole, view);
        using var area = Plane.Filled(kernel.Width, kernel.Height, MathF.Log(Math.Min(MostArea, KernelFit.RelativeArea(view))) / 2);
        var unit = (float)before.Dot(before);
        (Plane Plane, float Gain)[] clues =
            [(before, 1 / unit), (fitted, 1 / unit), (pull, 2 / unit), (spectral[0], 1 / unit), (spectral[1], 1 / unit), (area, 1)];
        using var inputs = new Planes(clues.Length, index =>
        {
            var even = clues[index].Plane.Crop(new Region(0, 0, kernel.Width + 1, kernel.Height + 1));
            even.Scale(clues[index].Gain);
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
