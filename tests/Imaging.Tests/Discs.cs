using NetVips;

namespace Deblur.Imaging.Tests;

/// <summary>Overlapping discs of many sizes, which have edges everywhere and in every direction, as a photograph does.</summary>
internal static class Discs
{
    public static Image Draw(int width, int height)
    {
        var (random, pixels) = (new Random(1), Enumerable.Repeat((byte)128, width * height).ToArray());
        for (var disc = 0; disc < width * height / 80; disc++)
        {
            var (x, y, shade) = (random.Next(width), random.Next(height), (byte)random.Next(10, 246));
            var radius = (int)(3 + 24 * Math.Pow(random.NextDouble(), 3));
            for (var row = Math.Max(0, y - radius); row < Math.Min(height, y + radius); row++)
            {
                var reach = (int)Math.Sqrt(radius * radius - (row - y) * (row - y));
                pixels.AsSpan(row * width)[Math.Max(0, x - reach)..Math.Min(width, x + reach)].Fill(shade);
            }
        }

        return Image.NewFromMemoryCopy<byte>(pixels, width, height, 1, Enums.BandFormat.Uchar).Gaussblur(0.5);
    }
}
