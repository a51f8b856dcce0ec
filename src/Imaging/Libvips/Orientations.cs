using NetVips;

namespace Deblur.Imaging.Libvips;

/// <summary>EXIF's eight ways to store a picture.</summary>
internal static class Orientations
{
    public static bool SwapsSides(int orientation) => orientation >= 5;

    /// <summary>Consumes <paramref name="image"/>. Turning reads out of order, so it takes a copy in memory.</summary>
    public static Image Upright(this Image image, int orientation, CancellationToken cancellation) => orientation == 1 ? image : image
        .Compute(stored => stored.CopyMemory(), cancellation)
        .Then(stored => stored.Mutate(tagged => tagged.Set(GValue.GIntType, "orientation", orientation)))
        .Then(tagged => tagged.Autorot());
}
