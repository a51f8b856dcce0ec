using NetVips;

namespace Deblur.ServiceBenchmarks;

/// <summary>Blurred photographs of any size, made from the samples.</summary>
internal static class LargePictures
{
    /// <summary>The blur grows with the picture.</summary>
    public static Image Enlarged(double megapixels)
    {
        var sample = Sample("turned.jpg");
        return sample.Resize(ScaleFor(sample, megapixels));
    }

    /// <summary>The blur stays as short as it is in the sample.</summary>
    public static Image Repeated(double megapixels, string name = "shaken.jpg")
    {
        var sample = Sample(name);
        var scale = ScaleFor(sample, megapixels);
        return sample.Replicate((int)scale + 1, (int)scale + 1).Crop(0, 0, (int)(scale * sample.Width), (int)(scale * sample.Height));
    }

    private static Image Sample(string name) => Image.NewFromFile(Path.Combine(Repository.Root, "samples", name));

    private static double ScaleFor(Image sample, double megapixels) => Math.Sqrt(megapixels * 1e6 / sample.Width / sample.Height);
}
