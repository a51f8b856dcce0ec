using System.Numerics.Tensors;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.PixelFormats;

namespace Deblur.Imaging.Kernels;

/// <summary>Draws a kernel. ImageSharp only draws and encodes: it never sees a user's bytes.</summary>
internal static class KernelDrawing
{
    public static Image<L16> Draw(Kernel kernel)
    {
        var scale = ushort.MaxValue / TensorPrimitives.Max(kernel.Weights);
        var pixels = Array.ConvertAll(kernel.Weights.ToArray(), weight => new L16((ushort)MathF.Round(weight * scale)));
        return Image.LoadPixelData(pixels, kernel.Width, kernel.Height);
    }

    public static byte[] ToPng(Kernel kernel)
    {
        using var drawing = Draw(kernel);
        using var png = new MemoryStream();
        drawing.SaveAsPng(png, new PngEncoder { ColorType = PngColorType.Grayscale, BitDepth = PngBitDepth.Bit16 });
        return png.ToArray();
    }
}
