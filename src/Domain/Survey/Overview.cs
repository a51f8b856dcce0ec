using Deblur.Pixels;

namespace Deblur.Survey;

/// <summary>
/// A downsampled copy of the picture's brightness (stored and linear) and of its mask of unusable pixels. It is computed once, and coarser
/// scales are made from it.
/// </summary>
internal sealed class Overview : IDisposable
{
    // The picture is downsampled by the smallest whole factor that leaves at most this many pixels.
    private const double MostPixels = 1e6;

    // Rows of the overview in each piece of parallel work.
    private const int BandRows = 64;

    private readonly Plane _stored, _linear, _unusable;

    public Overview(Picture picture, RunContext run)
    {
        var shrink = (int)Math.Ceiling(Math.Sqrt(picture.Width * (picture.Height / MostPixels)));
        Shrink = Math.Min(shrink, Math.Min(picture.Width, picture.Height));
        int width = picture.Width / Shrink, height = picture.Height / Shrink;
        (_stored, _linear, _unusable) =
            (Plane.Uninitialised(width, height), Plane.Uninitialised(width, height), Plane.Uninitialised(width, height));
        run.For((height + BandRows - 1) / BandRows, (index, _) =>
        {
            run.ThrowIfCancelled();
            var top = index * BandRows;
            var band = new Region(0, top * Shrink, width * Shrink, Math.Min(BandRows, height - top) * Shrink);
            using Plane stored = picture.Brightness(band, Light.Stored, Shrink), linear = picture.Brightness(band, Light.Linear, Shrink);
            using var unusable = picture.Unusable(band, Shrink);
            _stored.Paste(stored, 0, top);
            _linear.Paste(linear, 0, top);
            _unusable.Paste(unusable, 0, top);
        });
    }

    /// <summary>The downsampling factor: pixels of the picture per pixel of the overview, along each axis.</summary>
    public int Shrink { get; }

    /// <summary>As <see cref="PicturePlanes.Brightness"/>, for a region of the picture.</summary>
    public Plane Brightness(Region region, Light light) => Cut(light == Light.Linear ? _linear : _stored, region);

    /// <summary>As <see cref="PicturePlanes.Unusable"/>, for a region of the picture.</summary>
    public Plane Unusable(Region region) => Cut(_unusable, region);

    public void Dispose()
    {
        _stored.Dispose();
        _linear.Dispose();
        _unusable.Dispose();
    }

    private Plane Cut(Plane plane, Region region) =>
        plane.Crop(
            new Region(region.X / Shrink, region.Y / Shrink, Math.Max(1, region.Width / Shrink), Math.Max(1, region.Height / Shrink)));
}
