using System.Numerics;
using Deblur.Imaging.Formats;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;
using SixLabors.ImageSharp.Processing;

namespace Deblur.Cli;

/// <summary>The picture in grey, green where it is sharp, and from yellow to red the longer its blur. A key stands below it.</summary>
internal static class MapOverlay
{
    private const int LongestSide = 1024, Narrowest = 400;
    private const int Gap = 8, KeyStep = 76;

    // The share of the colour in a place that surely has detail.
    private const float Strength = 0.5f;

    // In pixels: the blurs that are drawn in pure yellow and in pure red.
    private const float Shortest = 4, Longest = 64;

    private static readonly int[] KeySizes = [0, 4, 16, 32, 64];
    private static readonly Vector3 Green = new(0.1f, 0.75f, 0.45f), Yellow = new(1, 0.9f, 0.1f), Red = new(0.95f, 0.1f, 0.1f);

    public static byte[] Draw(byte[] file, BlurCheck check, PictureFormat format, CancellationToken cancellation)
    {
        using var picture = Drawing.Load(file, LongestSide, cancellation);
        using var tints = Tints(check.Map);
        tints.Mutate(cells => cells.Resize(picture.Size(), KnownResamplers.Triangle, compand: false));
        picture.Mutate(plain => plain.Grayscale().DrawImage(tints, 1));

        using var sheet = new Image<Rgb24>(Math.Max(picture.Width, Narrowest), picture.Height + Lettering.Height + 3 * Gap, Drawing.Paper);
        sheet.Mutate(paper => paper.DrawImage(picture, 1));
        foreach (var (i, size) in KeySizes.Index())
        {
            using var swatch = new Image<Rgba32>(KeyStep - Gap, Gap / 2, new Rgba32(ColourOf(size)));
            var at = new Point(Gap + i * KeyStep, picture.Height + Gap / 2);
            sheet.Mutate(paper => paper.DrawImage(swatch, at, 1));
            Lettering.Draw(sheet, size == 0 ? "sharp" : $"{size} px", at + new Size(0, Gap + Gap / 2));
        }

        return Drawing.Encode(sheet, format, cancellation);
    }

    private static Image<Rgba32> Tints(BlurMap map) => Image.LoadPixelData<Rgba32>(
        [.. Enumerable.Range(0, map.Sizes.Length).Select(i => new Rgba32(new Vector4(ColourOf(map.Sizes[i]), Strength * map.Detail[i])))],
        map.Width,
        map.Height);

    private static Vector3 ColourOf(float size) =>
        size == 0 ? Green : Vector3.Lerp(Yellow, Red, Math.Clamp(MathF.Log(size / Shortest, Longest / Shortest), 0, 1));
}
