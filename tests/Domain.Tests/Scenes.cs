namespace Deblur.Tests;

/// <summary>Seeded pictures and blurs, made with none of the code under test.</summary>
internal static class Scenes
{
    /// <summary>Gaussian noise with a standard deviation of 1.</summary>
    public static Plane Noise(int width, int height, int seed)
    {
        var random = new Random(seed);
        return Plane.From(width, height, (_, _) =>
            (float)(Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble())));
    }

    /// <summary>Overlapping discs of many sizes, whose edges and spectrum are much like a photograph's.</summary>
    public static Plane Leaves(int width, int height, int seed)
    {
        var random = new Random(seed);
        var scene = Plane.Filled(width, height, 0.5f);
        for (var leaf = 0; leaf < width * height / 60; leaf++)
        {
            float cx = random.NextSingle() * width, cy = random.NextSingle() * height, shade = 0.1f + 0.8f * random.NextSingle();
            var radius = Math.Min(40, 4 / MathF.Sqrt(1 - random.NextSingle()));
            for (var y = Math.Max(0, (int)(cy - radius - 1)); y < Math.Min(height, cy + radius + 1); y++)
            {
                for (var x = Math.Max(0, (int)(cx - radius - 1)); x < Math.Min(width, cx + radius + 1); x++)
                {
                    scene[x, y] += Math.Clamp(radius - float.Hypot(x - cx, y - cy) + 0.5f, 0, 1) * (shade - scene[x, y]);
                }
            }
        }

        return scene;
    }

    /// <summary>A hook that fills a square of this side. It has no symmetry, which would hide a flip.</summary>
    public static Kernel Hook(int size) => Trace(size, t => (1.8 * t - 0.9, 0.9 - 6.4 * t * t * (1 - t) - 0.85 * t));

    public static Kernel Horizontal(int size) => Trace(size, t => (1.8 * t - 0.9, 0));

    public static Kernel Vertical(int size) => Trace(size, t => (0, 1.8 * t - 0.9));

    /// <summary>A lens out of focus.</summary>
    public static Kernel Disc(float radius)
    {
        var reach = (int)radius + 1;
        using var weights = Plane.From(2 * reach + 1, 2 * reach + 1, (x, y) => radius + 0.5f - float.Hypot(x - reach, y - reach));
        weights.Clamp(0, 1);
        return new Kernel(weights.Values, weights.Width, weights.Height);
    }

    /// <summary>The kernel that a point draws along a path through the square from −1 to 1, as t runs from 0 to 1.</summary>
    public static Kernel Trace(int size, Func<double, (double X, double Y)> path)
    {
        var weights = new float[size * size];
        for (var step = 0; step <= 1000; step++)
        {
            var (x, y) = path(step / 1000.0);
            (x, y) = ((x + 1) * (size / 2), (y + 1) * (size / 2));
            for (var i = 0; i < weights.Length; i++)
            {
                weights[i] += (float)(Math.Max(0, 1 - Math.Abs(i % size - x)) * Math.Max(0, 1 - Math.Abs(i / size - y)));
            }
        }

        return new Kernel(weights, size, size);
    }

    /// <summary>The part of the convolution that the scene covers, so that its borders hold light from beyond its frame.</summary>
    public static Plane Blur(Plane scene, Kernel kernel, float noise = 0)
    {
        using var grain = Noise(scene.Width - kernel.Width + 1, scene.Height - kernel.Height + 1, seed: scene.Length);
        return Plane.From(grain.Width, grain.Height, (x, y) =>
        {
            var sum = noise * grain[x, y];
            var weights = kernel.Weights;
            for (var j = 0; j < kernel.Height; j++)
            {
                for (var i = 0; i < kernel.Width; i++)
                {
                    sum += weights[j * kernel.Width + i] * scene[x + kernel.Width - 1 - i, y + kernel.Height - 1 - j];
                }
            }

            return sum;
        });
    }

    /// <summary>The sharp twin of <see cref="Blur"/>.</summary>
    public static Plane Inside(Plane scene, Kernel kernel) =>
        Plane.From(scene.Width - kernel.Width + 1, scene.Height - kernel.Height + 1, (x, y) =>
            scene[x + kernel.Width / 2, y + kernel.Height / 2]);

    /// <summary>One plane for each channel.</summary>
    public static Picture ToPicture(params Plane[] channels)
    {
        var samples = new ushort[channels[0].Length * channels.Length];
        for (var i = 0; i < samples.Length; i++)
        {
            samples[i] = (ushort)MathF.Round(ushort.MaxValue * Math.Clamp(channels[i % channels.Length].Values[i / channels.Length], 0, 1));
        }

        return new Picture(samples, channels[0].Width, channels[0].Height, channels.Length);
    }

    public static Plane Channel(Picture picture, int channel = 0) =>
        Plane.From(picture.Width, picture.Height, (x, y) =>
            picture.Samples.Span[(y * picture.Width + x) * picture.Channels + channel] / 65535f);

    public static void AssertClose(Plane expected, Plane actual, double tolerance)
    {
        Assert.Equal((expected.Width, expected.Height), (actual.Width, actual.Height));
        Assert.InRange(Enumerable.Range(0, expected.Length).Select(i =>
            Math.Abs(expected.Values[i] - actual.Values[i])).Aggregate(Math.Max), 0, tolerance);
    }
}
