using System.Text;
using NetVips;

namespace Deblur.Harness;

/// <summary>Forms whose cost is known. Each brings its kernel, so its time depends on its size alone.</summary>
public static class Jobs
{
    private const int TileSide = 96;

    private static readonly Lazy<Form> LengthyForm = new(() => Sized(2000));
    private static readonly Lazy<Form> EndlessForm = new(() => Form.Of(Picture(3000, 3000, ".jpg")).With("kernel", BoxKernel(151)));

    /// <summary>Asymmetric, so that a flip would show.</summary>
    public static byte[] Kernel { get; } = "0,1,0\n1,4,0\n0,0,2\n"u8.ToArray();

    /// <summary>Over in a moment.</summary>
    public static Form Quick => Form.Of(Picture(64, 48)).With("kernel", Kernel);

    /// <summary>A second or two: time to interrupt it, and not too long to wait for.</summary>
    public static Form Lengthy => LengthyForm.Value;

    /// <summary>Many seconds. It is meant to be stopped.</summary>
    public static Form Endless => EndlessForm.Value;

    /// <summary>With the plain finish, so that what it costs does not move with the network.</summary>
    public static Form Sized(int side, int seed = 0) =>
        Form.Of(Picture(side, side, ".jpg", seed), "photo.jpg").With("kernel", Kernel).With("finish", "plain");

    /// <summary>A colour picture of soft blocks, which differs with the seed.</summary>
    public static byte[] Picture(int width, int height, string extension = ".png", int seed = 0)
    {
        var colours = new byte[12 * 12 * 3];
        new Random(seed).NextBytes(colours);
        using var blocks = Image.NewFromMemoryCopy(colours, 12, 12, 3, Enums.BandFormat.Uchar);
        using var tile = blocks.Zoom(8, 8).Gaussblur(1).Copy(interpretation: Enums.Interpretation.Srgb).CopyMemory();
        using var picture = tile.Replicate(width / TileSide + 1, height / TileSide + 1).Crop(0, 0, width, height);
        return picture.WriteToBuffer(extension);
    }

    /// <summary>A tiny JPEG in a file of this length. The rest is noise, which does not compress, as a photograph does not.</summary>
    public static byte[] Padded(int length, int seed = 1)
    {
        var file = new byte[length];
        new Random(seed).NextBytes(file);
        Picture(64, 48, ".jpg").CopyTo(file, 0);
        return file;
    }

    private static byte[] BoxKernel(int side) =>
        Encoding.ASCII.GetBytes(string.Join('\n', Enumerable.Repeat(string.Join(',', Enumerable.Repeat(1, side)), side)));
}
