using System.Numerics.Tensors;

namespace Deblur.Pixels;

internal static class Shrinking
{
    /// <summary>
    /// Downsamples by averaging blocks of <paramref name="shrink"/> pixels a side. Rows and columns that do not fill a block are dropped.
    /// The colour of a fully transparent pixel is left out, so that it cannot tint what is visible beside it.
    /// </summary>
    public static Picture Shrunk(this Picture picture, int shrink, RunContext run)
    {
        var (width, height, channels) = (picture.Width / shrink, picture.Height / shrink, picture.Channels);
        var samples = new ushort[width * height * channels];
        run.For(height, (y, _) =>
        {
            using Plane columns = Plane.Zeros(width * shrink * channels, 1), line = columns.Like(), hiddenCounts = Plane.Zeros(width, 1);
            for (var row = y * shrink; row < (y + 1) * shrink; row++)
            {
                TensorPrimitives.ConvertTruncating(picture.Samples.Span.Slice(row * picture.Width * channels, line.Length), line.Values);
                if (picture.HasAlpha)
                {
                    DropHidden(line.Values, channels, hiddenCounts.Values, shrink);
                }

                columns.AddScaled(line, 1);
            }

            Span<float> sums = columns.Values, hidden = hiddenCounts.Values;
            for (int x = 0, at = y * width * channels, colours = picture.Colours; x < width; x++)
            {
                for (var channel = 0; channel < channels; channel++)
                {
                    var sum = 0f;
                    for (var column = x * shrink; column < (x + 1) * shrink; column++)
                    {
                        sum += sums[column * channels + channel];
                    }

                    var count = shrink * shrink - (channel < colours ? hidden[x] : 0);
                    samples[at++] = count == 0 ? default : (ushort)(sum / count + 0.5f);
                }
            }
        });
        return new Picture(samples, width, height, channels);
    }

    // Zeroes a row's fully transparent pixels, and counts them for their blocks.
    private static void DropHidden(Span<float> line, int channels, Span<float> counts, int shrink)
    {
        for (var x = 0; x < line.Length / channels; x++)
        {
            if (line[(x + 1) * channels - 1] == 0)
            {
                line.Slice(x * channels, channels).Clear();
                counts[x / shrink]++;
            }
        }
    }
}
