using System.Numerics;
using Deblur.Kernels;
using Deblur.Networks;
using Deblur.Pixels;
using Deblur.Survey;

namespace Deblur.Search;

/// <summary>
/// Where a kernel is the blur of a picture. A network looks at what the kernel's inverse makes of each place, and at what is left there of
/// the frequencies that the kernel stops. training/recipe/outline.py has the same steps and constants.
/// </summary>
internal static class FitMap
{
    // The picture is shrunk until the kernel spans no more than this many pixels, and until it has no more than this many itself.
    private const double MostExtent = 28, MostPixels = 1e6;

    // The Wiener filter's ridge for each unit of roughness, and the power under which the kernel counts as stopping a frequency.
    private const float Ridge = 0.01f, StopLevel = 0.02f;

    // In pixels: what an FFT needs between opposite edges.
    private const int Padding = 48;

    private static readonly UNet Network = ModelFile.Read("outline", reader => new UNet(reader));

    /// <summary>The log odds that it is, on a grid of this size that spans the picture.</summary>
    public static Plane Of(PictureSurvey survey, Kernel kernel, int columns, int rows, RunContext run)
    {
        var picture = survey.Picture;
        using var weights = kernel.ToPlane();
        var wanted = Math.Max(weights.Extent() / MostExtent, Math.Sqrt(picture.Width * (picture.Height / MostPixels)));
        var shrink = Math.Clamp(
            (int)Math.Ceiling(wanted), 1, Math.Max(1, Math.Min(picture.Width, picture.Height) / OptionRules.MinMeasurableSide));
        using var brightness = picture.Brightness(picture.Bounds, Light.Stored, shrink);
        using var scaled = new KernelWindow(Kernel.MaxSize).Fit(weights, 1.0 / shrink);
        using var inputs = Inputs(brightness, scaled);
        using var outputs = Network.ApplyFolded(inputs.All, run);
        using var odds = Plane.From(brightness.Width / 2, brightness.Height / 2, (x, y) => outputs.Pixel(x, y)[0]);
        return odds.Resize(columns, rows);
    }

    private static Planes Inputs(Plane brightness, Plane kernel)
    {
        var fft = Fft.Covering(brightness.Width + Math.Max(Padding, kernel.Width), brightness.Height + Math.Max(Padding, kernel.Height));
        using var raised = brightness.MirroredAround(fft.Width, fft.Height);
        raised.Scale(1, LocalContrast.BlackLevel);
        using Plane detail = LocalContrast.Detail(raised), contrast = LocalContrast.Of(detail), light = raised.Clone();
        light.Multiply(raised);
        using Spectrum spectrum = fft.Forward(light), transfer = fft.Transfer(kernel);
        using Plane gain = LocalContrast.Reciprocal(contrast), slope = raised.Clone();

        // A small change of light is this many times the change of stored values.
        slope.AddScaled(detail, -1);
        using var filteredGain = LocalContrast.Reciprocal(slope);
        filteredGain.Multiply(gain);
        using Plane passed = transfer.Power(), roughness = fft.Laplacian();
        return new Planes(6, index => index switch
        {
            0 => Filtered(Inverse(transfer, passed, roughness), 0.25f),
            1 => Filtered(Real(Stopped(passed)), 2),
            2 => Filtered(Real(passed.Scaled(-1, 1)), 0.5f),
            3 => Product(detail, gain),
            4 => LocalContrast.Logarithm(contrast),
            _ => FeatureMap.InEachFold(Shape(kernel), fft.NewPlane()),
        });

        Plane Filtered(Spectrum filter, float scale)
        {
            using (filter)
            {
                filter.SetProduct(filter, spectrum);
                var plane = fft.NewPlane();
                fft.Inverse(filter, plane);
                plane.Multiply(filteredGain);
                plane.Scale(scale / 2);
                return plane;
            }
        }

        static Spectrum Real(Plane response) => new(response, Plane.Zeros(response.Width, response.Height));

        static Plane Product(Plane a, Plane b)
        {
            var product = a.Clone();
            product.Multiply(b);
            return product;
        }
    }

    // What the Wiener filter adds.
    private static Spectrum Inverse(Spectrum transfer, Plane passed, Plane roughness)
    {
        using var denominator = passed.Clone();
        denominator.AddScaled(roughness, Ridge);
        using var gain = LocalContrast.Reciprocal(denominator);
        var inverse = transfer.Clone();
        inverse.Multiply(gain);
        inverse.Re.Scale(1, -1);
        inverse.Im.Scale(-1);
        return inverse;
    }

    // Near 1 where the kernel passes nothing, and 0 where it passes all.
    private static Plane Stopped(Plane passed)
    {
        var stopped = passed.Clone();
        foreach (ref var power in stopped.Vectors)
        {
            power = new Vector<float>(StopLevel) / (power + new Vector<float>(StopLevel)) - new Vector<float>(StopLevel / (1 + StopLevel));
        }

        return stopped;
    }

    private static float[] Shape(Plane kernel)
    {
        var moments = KernelMoments.Of(kernel);
        return [(float)Math.Log(moments.Xx + moments.Yy + 0.5) / 2 - 1, moments.Elongation().X, moments.Elongation().Y, 0];
    }
}
