using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using Deblur.Blurs;

namespace Deblur.Training;

/// <summary>A simulated photograph, as recipe/cases.py wrote it.</summary>
/// <param name="Stem">The path of its files, less their endings.</param>
internal sealed record Case(string Stem)
{
    private const string Ending = ".blurred.ppm";

    public Picture Blurred => Read(Stem + Ending);

    public Picture Sharp => Read(Stem + ".sharp.ppm");

    /// <summary>A rough outline of where <see cref="Kernel"/> holds, if not everywhere.</summary>
    public Coverage? Part =>
        File.Exists(Stem + ".part.ppm") && Read(Stem + ".part.ppm") is var mask ? UserCoverage.OfMask(mask, mask.Bounds) : null;

    public int Number => int.Parse(Path.GetFileName(Stem).Split('-')[0], CultureInfo.InvariantCulture);

    public string Kind => Path.GetFileName(Stem).Split('-')[1];

    public Kernel? Kernel
    {
        get
        {
            var weights = MemoryMarshal.Cast<byte, float>(
                File.Exists(Stem + ".kernel") ? File.ReadAllBytes(Stem + ".kernel").AsSpan() : []);
            var side = (int)Math.Sqrt(weights.Length);
            return side > 1 ? new Kernel(weights, side, side) : null;
        }
    }

    public static Case[] In(string folder) =>
        [.. Directory.GetFiles(folder, "*" + Ending).Order(StringComparer.Ordinal).Select(path => new Case(path[..^Ending.Length]))];

    private static Picture Read(string path)
    {
        var bytes = File.ReadAllBytes(path);
        var header = Encoding.ASCII.GetString(bytes, 0, 20).Split(' ', '\n');
        int width = int.Parse(header[1], CultureInfo.InvariantCulture), height = int.Parse(header[2], CultureInfo.InvariantCulture);
        var channels = header[0] == "P5" ? 1 : 3;
        return Picture.FromBytes(bytes.AsSpan(^(width * height * channels)), width, height, channels);
    }
}
