namespace Deblur.Kernels;

/// <summary>Tidies a kernel that is still being estimated: an odd-sided plane of weights.</summary>
internal static class KernelCleanup
{
    public static Plane Point(int width, int height)
    {
        var kernel = Plane.Zeros(width, height);
        kernel[width / 2, height / 2] = 1;
        return kernel;
    }

    public static Plane ToPlane(this Kernel kernel) => Plane.From(kernel.Weights, kernel.Width, kernel.Height);

    /// <summary>The kernel resampled for a picture <paramref name="factor"/> times as large, in a window that fits it.</summary>
    public static Plane ScaledBy(this Kernel kernel, double factor)
    {
        using var weights = kernel.ToPlane();
        return new KernelWindow(Kernel.MaxSize).Fit(weights, factor);
    }

    /// <summary>Zeroes what is negative and scales to a sum of 1. With nothing left, the kernel becomes a point.</summary>
    public static void Normalise(this Plane kernel)
    {
        foreach (ref var weight in kernel.Values)
        {
            weight = weight > 0 && float.IsFinite(weight) ? weight : 0;
        }

        var sum = (float)kernel.Sum();
        if (float.IsNormal(sum))
        {
            kernel.Scale(1 / sum);
            return;
        }

        kernel.Values.Clear();
        kernel[kernel.Width / 2, kernel.Height / 2] = 1;
    }

    /// <summary>Zeroes the weights under a share of the peak, and normalises.</summary>
    public static void DropFaint(this Plane kernel, float shareOfPeak)
    {
        var least = shareOfPeak * kernel.Max();
        foreach (ref var weight in kernel.Values)
        {
            weight = weight < least ? 0 : weight;
        }

        kernel.Normalise();
    }

    /// <summary>
    /// Zeroes each connected component that holds less than this fraction of the total weight, except the heaviest, and normalises.
    /// </summary>
    public static void DropSpecks(this Plane kernel, float shareOfMass)
    {
        var pieces = Pieces.Of(kernel);
        var least = Math.Min(shareOfMass * pieces.Sum(piece => piece.Mass), pieces.Select(piece => piece.Mass).DefaultIfEmpty().Max());
        foreach (var index in pieces.Where(piece => piece.Mass < least).SelectMany(piece => piece.Indices))
        {
            kernel.Values[index] = 0;
        }

        kernel.Normalise();
    }

    /// <summary>The bounding box of the positive weights, of which there must be one.</summary>
    public static Region Support(this Plane kernel)
    {
        int left = kernel.Width, top = kernel.Height, right = 0, bottom = 0;
        for (var y = 0; y < kernel.Height; y++)
        {
            var row = kernel.Row(y);
            for (var x = 0; x < row.Length; x++)
            {
                if (row[x] > 0)
                {
                    (left, right, top, bottom) = (Math.Min(left, x), Math.Max(right, x), Math.Min(top, y), y);
                }
            }
        }

        return new Region(left, top, right - left + 1, bottom - top + 1);
    }

    /// <summary>The longer side of <see cref="Support"/>.</summary>
    public static int Extent(this Plane kernel)
    {
        var box = kernel.Support();
        return Math.Max(box.Width, box.Height);
    }

    /// <summary>
    /// A normalised copy in an odd-sided window. It is centred on its bounding box, since centring on its centroid could push a long tail
    /// out of the window.
    /// </summary>
    public static Plane Reframe(this Plane kernel, int width, int height)
    {
        var box = kernel.Support();
        var framed = kernel.Crop(new Region(box.X + box.Width / 2 - width / 2, box.Y + box.Height / 2 - height / 2, width, height));
        framed.Normalise();
        return framed;
    }

    /// <summary>
    /// The kernel for a picture that is <paramref name="factor"/> times as large, in an odd-sided window about the same centre.
    /// </summary>
    public static Plane Rescale(this Plane kernel, double factor, int width, int height)
    {
        // Linear interpolation, widened where the kernel shrinks so that no weight is skipped.
        var reach = Math.Max(1, 1 / factor);
        var scaled = Plane.From(width, height, (x, y) =>
        {
            double atX = (x - width / 2) / factor + kernel.Width / 2, atY = (y - height / 2) / factor + kernel.Height / 2, sum = 0;
            for (var j = Math.Max(0, (int)Math.Ceiling(atY - reach)); j < Math.Min(kernel.Height, atY + reach); j++)
            {
                for (var i = Math.Max(0, (int)Math.Ceiling(atX - reach)); i < Math.Min(kernel.Width, atX + reach); i++)
                {
                    sum += kernel[i, j] * (reach - Math.Abs(i - atX)) * (reach - Math.Abs(j - atY));
                }
            }

            return (float)sum;
        });
        scaled.Normalise();
        return scaled;
    }

    /// <summary>A copy blurred by a Gaussian, in a window grown to hold it.</summary>
    public static Plane Soften(this Plane kernel, float sigma)
    {
        var margin = (int)MathF.Ceiling(3 * sigma);
        using var padded = kernel.Crop(new Region(-margin, -margin, kernel.Width + 2 * margin, kernel.Height + 2 * margin));
        return padded.Gaussian(sigma);
    }

    /// <summary>
    /// Turns an estimate into a final kernel: normalised, and cropped to the smallest window centred on its centroid, to the nearest pixel.
    /// Deconvolving with it therefore does not shift the picture.
    /// </summary>
    public static Kernel Finish(this Plane estimate)
    {
        using var kernel = estimate.Clone();
        kernel.Normalise();
        var (box, moments) = (kernel.Support(), KernelMoments.Of(kernel));
        int x = (int)Math.Round(moments.X), y = (int)Math.Round(moments.Y);
        var reachX = Math.Min(Kernel.MaxSize / 2, Math.Max(x - box.X, box.X + box.Width - 1 - x));
        var reachY = Math.Min(Kernel.MaxSize / 2, Math.Max(y - box.Y, box.Y + box.Height - 1 - y));
        using var centred = kernel.Crop(new Region(x - reachX, y - reachY, 2 * reachX + 1, 2 * reachY + 1));
        return new Kernel(centred.Values, centred.Width, centred.Height);
    }
}
