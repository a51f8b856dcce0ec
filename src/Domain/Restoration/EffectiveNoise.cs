using Deblur.Kernels;
using Deblur.Pixels;
using Deblur.Survey;

namespace Deblur.Restoration;

/// <summary>
/// The noise that a restoration must allow for. JPEG empties the finest detail, where noise is usually measured, and a kernel that is
/// not quite right acts as noise too. Both show in the middle frequencies at which the kernel passes almost nothing.
/// </summary>
internal static class EffectiveNoise
{
    // In stored values: the least noise that is ever allowed for.
    private const float Least = 0.0025f;

    // In cycles a pixel: the ends of the band of middle frequencies.
    private const float LowestFrequency = 0.08f, HighestFrequency = 0.3f;

    // The share of that band, where the kernel passes least, in which noise is measured.
    private const double QuietShare = 0.15;

    // At most this share of the amplitude at those frequencies is noise.
    private const float QuietNoiseShare = 0.8f;

    // The scene's power that is expected at those frequencies is multiplied by this before it is subtracted, as it is only a guess.
    private const float MostLeak = 1.5f;

    // What is measured there counts as at most this many times the noise in the finest detail.
    private const float MostRatio = 4f;

    // Multiplies the noise for a blur that varies, whose kernel is right only at the middle of each tile.
    private const float VaryingFactor = 1.6f;

    public static float Of(PictureSurvey survey, BlurField blur)
    {
        var fine = Math.Max(Least, survey.Noise);
        var sample = blur.Part is { } part && survey.Everywhere.Within(part) is { IsTooSmall: false } inside
            ? inside.Window(PictureSurvey.SampleSide)
            : survey.Sample;
        var kernel = blur.Throughout.KernelAt(sample.X + sample.Width / 2, sample.Y + sample.Height / 2);
        fine *= blur.ChangePerPixel > 0 ? VaryingFactor : 1;
        if (Math.Min(sample.Width, sample.Height) < Math.Max(OptionRules.MinMeasurableSide, kernel.Size))
        {
            return fine;
        }

        var fft = Fft.Covering(sample.Width, sample.Height);
        using Plane weights = kernel.ToPlane();
        using Plane seen = Periodogram(survey.Picture, sample, blur.Part?.Inner(sample, sample.Width, sample.Height, kernel.Size), fft);
        using var transfer = fft.Transfer(weights);
        using Plane passed = transfer.Power(), squares = fft.ResponseSum(frequency => frequency * frequency);

        // A photograph's power falls with the square of frequency, so the signal is its blurred spectrum but for a factor.
        var band = MiddleFrequencies(fft, squares);
        var signal = Array.ConvertAll(band, bin => passed.Values[bin] / squares.Values[bin]);
        var power = Array.ConvertAll(band, bin => seen.Values[bin]);
        Array.Sort(signal, power);
        var quiet = (int)(QuietShare * band.Length + 1);
        var (factor, quietPower) = (power.Sum() / (signal.Sum() + double.Epsilon), power[..quiet].Average());
        var variance = quietPower - MostLeak * factor * signal[..quiet].Average();

        // Both the plainest places and the quietest frequencies hold some of the scene too, so the lesser is nearer to the noise.
        var coarse = Math.Min(survey.CoarseNoise, QuietNoiseShare * MathF.Sqrt(quietPower));
        return Math.Max(coarse, Math.Clamp((float)Math.Sqrt(Math.Max(0, variance)), fine, MostRatio * fine));
    }

    // Every bin is taken, and by its frequency. The spectrum's layout depends on the processor, so a sample of its indices would too.
    private static int[] MiddleFrequencies(Fft fft, Plane squares)
    {
        List<int> band = [];
        for (var ky = 0; ky < HighestFrequency * fft.Height; ky++)
        {
            for (var kx = 0; kx < fft.Width; kx++)
            {
                var bin = fft.IndexOf(kx, ky);
                if (squares.Values[bin] is > LowestFrequency * LowestFrequency and < HighestFrequency * HighestFrequency)
                {
                    band.Add(bin);
                }
            }
        }

        return [.. band];
    }

    // Scaled so that white noise gives its variance.
    private static Plane Periodogram(Picture picture, Region region, Plane? counted, Fft fft)
    {
        using var brightness = picture.Brightness(region);
        using var across = Plane.From(region.Width, 1, (x, _) => MathF.Sin(MathF.PI * (x + 0.5f) / region.Width));
        using var window = Plane.Zeros(region.Width, region.Height);
        for (var y = 0; y < region.Height; y++)
        {
            Pointwise.AddScaled(window.Row(y), across.Values, MathF.Sin(MathF.PI * (y + 0.5f) / region.Height));
        }

        using (counted)
        {
            if (counted is not null)
            {
                window.Multiply(counted);
            }
        }

        brightness.Scale(1, -(float)(brightness.Dot(window) / (window.Sum() + 1)));
        brightness.Multiply(window);
        using var padded = brightness.Crop(new Region(0, 0, fft.Width, fft.Height));
        using var spectrum = fft.Forward(padded);
        var power = spectrum.Power();
        power.Scale(1 / (1 + (float)window.Dot(window)));
        return power;
    }
}
