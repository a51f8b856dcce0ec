namespace Deblur.Tests;

/// <summary>Whole test cases, and what a result gains on them.</summary>
internal sealed record Photograph(Picture Blurred, Picture Sharp, Kernel Kernel)
{
    public static Photograph Of(Kernel kernel, int width = 220, int height = 200, float noise = 0.004f, int seed = 1, int colours = 1)
    {
        var scenes = Enumerable.Range(0, colours).Select(colour => Tinted(width, height, seed, colour)).ToArray();
        return new Photograph(
            Scenes.ToPicture([.. scenes.Select(scene => Scenes.Blur(scene, kernel, noise))]),
            Scenes.ToPicture([.. scenes.Select(scene => Scenes.Inside(scene, kernel))]),
            kernel);
    }

    /// <summary>As a camera blurs: in linear light, where the brightest parts are far beyond white and are then clipped.</summary>
    public static Photograph FromCamera(Kernel kernel, int side = 280, int seed = 1)
    {
        var scene = Scenes.Leaves(side, side, seed);
        var light = Plane.From(side, side, (x, y) => MathF.Pow((scene[x, y] + 0.055f) / 1.055f, 2.4f) * (scene[x, y] > 0.885f ? 2.5f : 1));
        return new Photograph(Stored(Scenes.Blur(light, kernel, 0.001f)), Stored(Scenes.Inside(light, kernel)), kernel);
    }

    public static Picture Stored(Plane linear) => Scenes.ToPicture(Plane.From(linear.Width, linear.Height, (x, y) =>
        linear[x, y] <= 0.0031308f ? 12.92f * linear[x, y] : 1.055f * MathF.Pow(linear[x, y], 1 / 2.4f) - 0.055f));

    public DeblurResult Deblur(DeblurOptions? options = null) =>
        WithoutLeaks(Blurred, (options ?? new DeblurOptions()) with { Reference = Sharp, ReferenceKernel = Kernel });

    /// <summary>Deblurs, and fails if a plane is not disposed of.</summary>
    public static DeblurResult WithoutLeaks(Picture picture, DeblurOptions? options = null)
    {
        var (result, leaked) = PlaneLedger.Watch(() => Deblurrer.Deblur(picture, options));
        Assert.True(leaked == 0, $"{leaked} planes were not disposed of.");
        return result;
    }

    /// <summary>The gain in dB inside a region, with no alignment, so that a shift counts as an error.</summary>
    public double Gain(Picture result, Region region, int channel = 0) =>
        10 * Math.Log10(Error(Blurred, region, channel) / Error(result, region, channel));

    public static Picture Edit(Picture picture, Func<int, int, float, float> change)
    {
        var plane = Scenes.Channel(picture);
        return Scenes.ToPicture(Plane.From(plane.Width, plane.Height, (x, y) => change(x, y, plane[x, y])));
    }

    private double Error(Picture picture, Region region, int channel)
    {
        var difference = Scenes.Channel(picture, channel).Crop(region);
        difference.AddScaled(Scenes.Channel(Sharp, channel).Crop(region), -1);
        return difference.Dot(difference);
    }

    private static Plane Tinted(int width, int height, int seed, int colour)
    {
        var scene = Scenes.Leaves(width, height, seed);
        return colour == 0
            ? scene
            : Plane.From(width, height, (x, y) => 0.1f + 0.7f * scene[x, y] + 0.1f * MathF.Sin(9 * colour * scene[x, y]));
    }
}
