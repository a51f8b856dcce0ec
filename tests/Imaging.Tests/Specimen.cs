using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using Deblur.Imaging.Codecs;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Tiff;
using static Deblur.Imaging.Tiff.TiffTag;

namespace Deblur.Imaging.Tests;

/// <summary>A grey scene of overlapping boxes, from 0 to 1, with a known blur and a little noise.</summary>
internal static class Specimen
{
    public const int Side = 96;

    private const int Reach = 3;

    public static double[] Weights { get; } = Path([(0, 1), (1, 1), (2, 2), (3, 3), (3, 3), (4, 4), (5, 4), (5, 5), (4, 6), (4, 1)]);

    public static KernelFile Kernel { get; } = KernelFile.Read(Csv(Weights, 2 * Reach + 1));

    public static double[] Sharp { get; } = Boxes();

    public static double[] Blurred { get; } = Blur(Sharp, noise: 0.005);

    /// <summary>The gain on the ordinary file, of 16 bits at full range.</summary>
    public static double OrdinaryGain { get; } = Gain(Values(Restore(Tiff<ushort>(Blurred, 65535))), 65535);

    public static byte[] Csv(double[] values, int width) => Encoding.UTF8.GetBytes(
        string.Join('\n', values
            .Chunk(width).Select(row => string.Join(',', row.Select(one => one.ToString(CultureInfo.InvariantCulture))))));

    public static double Normal(this Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());

    public static double[] Blur(double[] sharp, double noise)
    {
        var random = new Random(2);
        return [.. sharp.Select((_, at) => noise * random.Normal() + Weights.Select((weight, k) => weight * Before(at, k)).Sum())];

        double Before(int at, int k) =>
            sharp[Math.Clamp(at / Side - k / 7 + Reach, 0, Side - 1) * Side + Math.Clamp(at % Side - k % 7 + Reach, 0, Side - 1)];
    }

    public static JobOutput Restore(byte[] file, KernelFile? kernel = null, PictureFormat format = PictureFormat.Tiff) =>
        Pipeline.Run(new JobInput(file, new JobSettings { Format = format, Light = Light.Stored, Finish = Finish.Plain })
        {
            Kernel = kernel ?? Kernel,
        });

    /// <summary>In dB, away from the edges. Samples that are far out are not counted.</summary>
    public static double Gain(double[] result, double scale = 1, double offset = 0, double[]? sharp = null, double[]? blurred = null)
    {
        var inside = Enumerable.Range(0, Side * Side)
            .Where(at => Math.Min(at / Side, at % Side) >= 8 && Math.Max(at / Side, at % Side) < Side - 8)
            .Where(at => Math.Abs((result[at] - offset) / scale) < 5)
            .ToList();
        Assert.InRange(inside.Count, 80 * 80 - 4, 80 * 80);
        return 10 * Math.Log10(Error(at => (blurred ?? Blurred)[at]) / Error(at => (result[at] - offset) / scale));

        double Error(Func<int, double> value) => inside.Sum(at => Math.Pow(value(at) - (sharp ?? Sharp)[at], 2));
    }

    public static T[] As<T>(double[] values, double scale = 1, double offset = 0)
        where T : INumber<T> =>
        Array.ConvertAll(values, value => T.CreateSaturating(IsFloat<T>() ? value * scale + offset : Math.Round(value * scale + offset)));

    public static byte[] Tiff<T>(double[] values, double scale = 1, double offset = 0, params TiffField[] more)
        where T : unmanaged, INumber<T> => TiffWriter.File([Page(As<T>(values, scale, offset), more: more)]);

    public static TiffPage Page<T>(T[] samples, int width = Side, params TiffField[] more)
        where T : unmanaged, INumber<T>
    {
        TiffField[] fields =
        [
            TiffField.Longs(Width, width), TiffField.Longs(Height, samples.Length / width), TiffField.Shorts(Photometric, 1),
            TiffField.Shorts(BitsPerSample, 8 * Marshal.SizeOf<T>()), TiffField.Shorts(Compression, 1),
            TiffField.Shorts(SampleFormat, IsFloat<T>() ? 3 : T.CreateSaturating(-1) < T.Zero ? 2 : 1),
        ];
        return new TiffPage([.. more.UnionBy(fields, field => field.Tag)], [MemoryMarshal.AsBytes(samples.AsSpan()).ToArray()]);
    }

    public static double[] Values(JobOutput output, int page = 0) => Values(output.Picture.Bytes, page);

    /// <summary>The samples of a file, in its own values.</summary>
    public static double[] Values(byte[] file, int page = 0)
    {
        var decoded = PictureDecoder.Decode(PictureFile.Open(file, long.MaxValue).Page(page), RunContext.Alone, default);
        return [.. decoded.Picture.Samples.ToArray().Select((sample, at) => decoded.Wide?[at] ?? sample)];
    }

    private static bool IsFloat<T>()
        where T : INumber<T> => !T.IsZero(T.CreateTruncating(0.5));

    private static double[] Path((int X, int Y)[] points) =>
        [.. Enumerable.Range(0, 49).Select(at => points.Count(point => point.Y * 7 + point.X == at) / (double)points.Length)];

    private static double[] Boxes()
    {
        var (random, scene) = (new Random(1), Enumerable.Repeat(0.3, Side * Side).ToArray());
        for (var box = 0; box < 90; box++)
        {
            var (left, top, width, height) = (random.Next(Side), random.Next(Side), random.Next(3, 24), random.Next(3, 24));
            var shade = 0.04 + 0.88 * random.NextDouble();
            for (var y = top; y < Math.Min(Side, top + height); y++)
            {
                scene.AsSpan(y * Side + left, Math.Min(width, Side - left)).Fill(shade);
            }
        }

        return scene;
    }
}
