using System.Globalization;
using System.Text;
using Deblur.Imaging.Fields;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Kernels;

namespace Deblur.Imaging;

/// <summary>A kernel that a user brought, and what was done to make it one.</summary>
internal sealed record KernelFile(Kernel Kernel, IReadOnlyList<Notice> Notices)
{
    // A negative weight this small beside the largest is a solver's noise. A larger one belongs to some other filter.
    private const double NegativeNoise = 0.02;

    /// <summary>Where the file is a saved field, of which <see cref="Kernel"/> is the centre.</summary>
    public BlurField? Field { get; private init; }

    /// <summary>Reads CSV, a picture or a saved field.</summary>
    /// <exception cref="DeblurException">It is not a kernel.</exception>
    public static KernelFile Read(byte[] bytes)
    {
        if (FieldJson.Recognises(bytes))
        {
            var field = FieldJson.Read(bytes);
            return new KernelFile(field.Kernel, []) { Field = field };
        }

        List<Notice> notices = [];
        var isPicture = Signatures.Identify(bytes.AsSpan(0, Math.Min(bytes.Length, Signatures.Length))) is not null;
        var rows = isPicture ? KernelPicture.Read(bytes) : KernelCsv.Read(bytes, notices);
        var (width, height) = (rows[0].Length, rows.Length);
        double[] values = [.. rows.SelectMany(row => row)];
        if (KernelBackground.Find(values, width) is { } background && !WasSaved(bytes, values, width))
        {
            values = background.RemoveFrom(values, width);
            var found = FormattableString.Invariant($"a background of {background.Level:G4} with noise of {background.Noise:G2}");
            notices.Add(FileNotices.KernelBackgroundRemoved.With(
                $"The kernel has {found}, as a photographed point of light does. Both were removed."));
        }

        var kernel = new Kernel(ToWeights(values, notices), width, height);
        if (width % 2 == 0 || height % 2 == 0)
        {
            notices.Add(FileNotices.KernelHasNoMiddle.With(
                $"The kernel is {width} x {height} and has no middle. Row {height / 2 + 1}, column {width / 2 + 1} is its centre."));
        }

        return new KernelFile(kernel, notices);
    }

    /// <summary>Rows of weights, with the digits that read back as the same floats.</summary>
    public static string ToCsv(Kernel kernel)
    {
        var csv = new StringBuilder();
        for (var i = 0; i < kernel.Weights.Length; i++)
        {
            csv.Append(CultureInfo.InvariantCulture, $"{kernel.Weights[i]}").Append((i + 1) % kernel.Width == 0 ? '\n' : ',');
        }

        return csv.ToString();
    }

    /// <summary>A grey PNG with one pixel for each weight, the largest being white. It can be given back as a kernel.</summary>
    public static byte[] ToPng(Kernel kernel) => KernelDrawing.ToPng(kernel);

    // However noisy an estimate was, its saved kernel must reproduce its result.
    private static bool WasSaved(byte[] bytes, double[] values, int width) => values.Min() >= 0 && Math.Abs(values.Sum() - 1) < 1e-3
        && Encoding.UTF8.GetString(bytes)
            == ToCsv(new Kernel(Array.ConvertAll(values, value => (float)value), width, values.Length / width));

    private static float[] ToWeights(double[] values, List<Notice> notices)
    {
        var largest = values.Where(double.IsFinite).Append(0).Max();
        var noise = values.Count(IsNoise);
        if (noise > 0)
        {
            notices.Add(FileNotices.KernelNegativesClipped.With(
                $"Tiny negative weights in the kernel, {noise} in all, were clipped to 0."));
        }

        // Ordinary values are left alone, so that a saved kernel reads back bit for bit.
        var scale = largest is > 0 and (< 1e-15 or > 1e15) ? largest : 1;
        return Array.ConvertAll(values, value => IsNoise(value) ? 0 : (float)(value / scale));

        bool IsNoise(double value) => value < 0 && -value <= NegativeNoise * largest;
    }
}
