namespace Deblur.Tests;

/// <summary>Photographs whose blur is not one kernel, or not a plain one, made with none of the code under test.</summary>
internal static class VaryingScenes
{
    public const int Width = 400, Height = 300;

    public static Region Whole { get; } = new(0, 0, Width, Height);

    /// <summary>Well inside the disc of <see cref="Layered"/>.</summary>
    public static Region Subject { get; } = new(145, 95, 110, 110);

    /// <summary>Well outside it.</summary>
    public static Region Background { get; } = new(0, 0, 70, Height);

    public static Region Left { get; } = new(45, 45, 100, 110);

    public static Region Right { get; } = new(255, 45, 100, 110);

    /// <summary>The camera rolls by <paramref name="roll"/> pixels at the corners while it draws a hook.</summary>
    public static Photograph Turned(float roll = 12)
    {
        const int Margin = 20, Poses = 48;
        var scene = Scenes.Leaves(Width + 2 * Margin, Height + 2 * Margin, seed: 3);
        var times = Enumerable.Range(0, Poses).Select(i => (i + 0.5f) / Poses - 0.5f).ToArray();
        var noise = Scenes.Noise(Width, Height, seed: 4);
        var blurred = Plane.From(Width, Height, (x, y) => 0.003f * noise[x, y] + times.Average(t =>
        {
            var angle = roll * t / float.Hypot(Width / 2f, Height / 2f);
            return Between(
                scene, Margin + x + 7 * t - angle * (y - Height / 2f), Margin + y + 16 * (t * t - 1 / 12f) + angle * (x - Width / 2f));
        }));
        return new Photograph(Scenes.ToPicture(blurred), Scenes.ToPicture(scene.Crop(Whole with { X = Margin, Y = Margin })), Kernel.Point);
    }

    /// <summary>A disc before a background, each with its own blur.</summary>
    public static Photograph Layered(Kernel near, Kernel far)
    {
        Plane front = Textured(seed: 5), back = Textured(seed: 6), noise = Scenes.Noise(Width, Height, seed: 7);
        var cover = Plane.From(Width, Height, (x, y) => Math.Clamp(100 - float.Hypot(x - Width / 2, y - Height / 2), 0, 1));
        front.Multiply(cover);
        Plane movedFront = Smear(front, near), movedCover = Smear(cover, near), movedBack = Smear(back, far);
        return new Photograph(
            Scenes.ToPicture(
                Plane.From(Width, Height, (x, y) => movedFront[x, y] + (1 - movedCover[x, y]) * movedBack[x, y] + 0.003f * noise[x, y])),
            Scenes.ToPicture(Plane.From(Width, Height, (x, y) => front[x, y] + (1 - cover[x, y]) * back[x, y])),
            Kernel.Point);
    }

    /// <summary>Two things, which fill <see cref="Left"/> and <see cref="Right"/> and more, each move before a still background.</summary>
    public static Photograph Crowd(Kernel left, Kernel right)
    {
        Plane sharp = Textured(seed: 6), blurred = sharp.Clone();
        foreach (var (place, motion) in new[] { (Left, left), (Right, right) })
        {
            var (cover, front) = (Plane.Zeros(Width, Height), Textured(place.X));
            cover.Paste(Plane.Filled(place.Width + 50, place.Height + 50, 1), place.X - 25, place.Y - 25);
            front.Multiply(cover);
            (sharp, blurred) = (Over(sharp, front, cover), Over(blurred, Smear(front, motion), Smear(cover, motion)));
        }

        blurred.AddScaled(Scenes.Noise(Width, Height, seed: 7), 0.003f);
        return new Photograph(Scenes.ToPicture(blurred), Scenes.ToPicture(sharp), Kernel.Point);

        static Plane Over(Plane back, Plane front, Plane cover) =>
            Plane.From(Width, Height, (x, y) => front[x, y] + (1 - cover[x, y]) * back[x, y]);
    }

    /// <summary>A dark scene with a dozen lamps of 30 to 90 times white, shaken in linear light and clipped.</summary>
    public static Photograph Night(Kernel kernel)
    {
        var light = Scenes.Leaves(Width, Height, seed: 8);
        light.Multiply(light);
        light.Scale(0.04f);
        for (var lamp = 0; lamp < 12; lamp++)
        {
            light.Paste(Plane.Filled(2, 2, 30 + 30 * (lamp % 3)), 50 + lamp % 4 * 95 + 7 * (lamp / 4), 55 + lamp / 4 * 90 + 5 * (lamp % 4));
        }

        return new Photograph(
            Photograph.Stored(Scenes.Blur(light, kernel, 0.0002f)), Photograph.Stored(Scenes.Inside(light, kernel)), kernel);
    }

    public static void AssertUntouched(Picture input, Picture result, Region region) =>
        Scenes.AssertClose(Scenes.Channel(input).Crop(region), Scenes.Channel(result).Crop(region), 0);

    private static Plane Textured(int seed)
    {
        var scene = Scenes.Leaves(Width, Height, seed);
        scene.AddScaled(Scenes.Noise(Width, Height, seed).Gaussian(0.6f), 0.04f);
        return scene;
    }

    public static Plane Smear(Plane plane, Kernel kernel) => Scenes.Blur(
        Plane.From(plane.Width + kernel.Width - 1, plane.Height + kernel.Height - 1, (x, y) =>
            plane[Math.Clamp(x - kernel.Width / 2, 0, plane.Width - 1), Math.Clamp(y - kernel.Height / 2, 0, plane.Height - 1)]),
        kernel);

    private static float Between(Plane plane, float x, float y)
    {
        int left = (int)x, top = (int)y;
        return float.Lerp(
            float.Lerp(plane[left, top], plane[left + 1, top], x - left),
            float.Lerp(plane[left, top + 1], plane[left + 1, top + 1], x - left),
            y - top);
    }
}
