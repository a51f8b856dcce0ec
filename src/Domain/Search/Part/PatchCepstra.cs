using System.Numerics;
using Deblur.Evidence;
using Deblur.Kernels;
using Deblur.Pixels;
using Deblur.Survey;

namespace Deblur.Search;

/// <summary>
/// Measures straight motion in patches of a picture. It leaves a trough in the cepstrum of each patch that it covers, at the vector
/// between its ends.
/// </summary>
internal sealed class PatchCepstra : IDisposable
{
    /// <summary>In pixels of the copy that is measured: the side of a patch, and the lengths that it can show.</summary>
    public const int PatchSide = 96, ShortestLag = 4, LongestLag = 38;

    /// <summary>The side of a plane of depths, whose middle is no motion.</summary>
    public const int LagsAcross = 2 * LongestLag + 3;

    // The copy is shrunk until the expected motion spans no more than this many pixels, and until it has no more than this many itself.
    private const double MostExpectedLength = 26, MostPixels = 1.5e6;

    // The pixels of a patch that its taper leaves.
    private const int PatchPixels = PatchSide * PatchSide * 4 / 5;

    // No frequency counts as having less than this share of a patch's mean power.
    private const float FloorShare = 0.03f;

    // Gradients are divided by their strength within this many pixels, or by this strength if that is more.
    private const int ContrastReach = 8;
    private const float QuietGradient = 0.01f;

    private readonly Fft _fft = new(PatchSide, PatchSide);
    private readonly Plane _dx, _dy, _taper = Plane.From(PatchSide, PatchSide, (x, y) => Taper(x) * Taper(y));

    /// <param name="survey">Its area is measured.</param>
    /// <param name="expectedLength">In the picture's pixels.</param>
    public PatchCepstra(PictureSurvey survey, double expectedLength)
    {
        var area = survey.Area;
        var wanted = Math.Max(expectedLength / MostExpectedLength, Math.Sqrt(area.Width * (area.Height / MostPixels)));
        Shrink = Math.Clamp((int)Math.Ceiling(wanted), 1, Math.Max(1, Math.Min(area.Width, area.Height) / PatchSide));
        using var brightness = survey.Picture.Brightness(area, Light.Stored, Shrink);
        (_dx, _dy) = (brightness.Like(), brightness.Like());
        Differences.GradientInside(brightness, _dx, _dy);

        // Without this, the one strongest edge of a patch would be all that it shows.
        using var squares = _dx.Like();
        squares.SetSumOfSquares(_dx, _dy);
        using Plane boxed = squares.BoxMean(ContrastReach), gains = boxed.BoxMean(ContrastReach);
        foreach (ref var value in gains.Vectors)
        {
            value = Vector<float>.One / Vector.SquareRoot(Vector.Abs(value) + new Vector<float>(QuietGradient * QuietGradient));
        }

        _dx.Multiply(gains);
        _dy.Multiply(gains);
    }

    /// <summary>The picture's pixels for each of the copy's, along a side.</summary>
    public int Shrink { get; }

    /// <summary>Those of the copy.</summary>
    public Region Bounds => _dx.Bounds;

    /// <summary>One of each pair of opposite lags that a patch can show, with its place in a plane of depths.</summary>
    public static IReadOnlyList<(int Index, Vector2 Lag)> Lags { get; } =
    [
        .. from index in Enumerable.Range(0, LagsAcross * LagsAcross / 2)
           let lag = new Vector2(index % LagsAcross - LagsAcross / 2, index / LagsAcross - LagsAcross / 2)
           where lag.Length() is >= ShortestLag and <= LongestLag
           select (index, lag),
    ];

    /// <summary>The lag at an index, to a fraction of a pixel: the centre of the trough around it.</summary>
    public static Vector2 Refined(Plane depths, int index)
    {
        var (x, y) = (index % LagsAcross, index / LagsAcross);
        using var around = depths.Crop(new Region(x - 1, y - 1, 3, 3));
        around.Normalise();
        var centre = KernelMoments.Of(around);
        return new Vector2((float)centre.X - 1 + x - LagsAcross / 2, (float)centre.Y - 1 + y - LagsAcross / 2);
    }

    /// <summary>
    /// The depth of the trough at each lag, in deviations of what chance gives, for the patch with this corner in the copy.
    /// </summary>
    public Plane Depths(int left, int top)
    {
        using Plane power = Power(_dx), vertical = Power(_dy);
        power.AddScaled(vertical, 1);
        return CepstralTroughs.Of(_fft, power, FloorShare * (float)power.Mean() + 1e-12f, PatchPixels, LagsAcross / 2);

        Plane Power(Plane gradient)
        {
            using var cut = gradient.Crop(new Region(left, top, PatchSide, PatchSide));
            cut.Multiply(_taper);
            using var spectrum = _fft.Forward(cut);
            return spectrum.Power();
        }
    }

    public void Dispose() => Array.ForEach([_dx, _dy, _taper], plane => plane.Dispose());

    private static float Taper(int at) => MathF.Sqrt(MathF.Sin(MathF.PI * (at + 0.5f) / PatchSide));
}
