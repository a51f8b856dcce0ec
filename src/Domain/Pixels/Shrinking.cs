using System.Numerics.Tensors;

namespace Deblur.Pixels;

internal static class Shrinking
{
    /// <summary>
    /// Downsamples by averaging blocks of <paramref name="shrink"/> pixels a side. Rows and columns that do not fill a block are dropped.
    /// </summary>
    public static Picture Shrunk(this Picture picture, int shrink, RunContext run)
    {
        var (width, height, channels) = (picture.Width / shrink, picture.Height / shrink, picture.Channels);
        var samples = new ushort[width * height * channels];
        run.For(height, (y, _) =>
        {
            using Plane columns = Plane.Zeros(width * shrink * channels, 1), converted = columns.Like();
            Span<float> sums = columns.Values;
            for (var row = y * shrink; row < (y + 1) * shrink; row++)
            {
                var line = picture.Samples.Span.Slice(row * picture.Width * channels, sums.Length);
                TensorPrimitives.ConvertTruncating(line, converted.Values);
                columns.AddScaled(converted, 1);
            }

            for (int x = 0, at = y * width * channels; x < width; x++)
            {
                for (var channel = 0; channel < channels; channel++)
                {
                    var sum = 0f;
                    for (var column = x * shrink; column < (x + 1) * shrink; column++)
                    {
                        sum += sums[column * channels + channel];
                    }

                    samples[at++] = (ushort)(sum / (shrink * shrink) + 0.5f);
                }
            }
        });
        return new Picture(samples, width, height, channels);
    }
}
