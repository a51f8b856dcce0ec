using System.Numerics;
using System.Runtime.InteropServices;

namespace Deblur.Networks;

/// <summary>
/// A network's values at one layer, with all the channels of each pixel together. A border of zeros lets a filter read whole patches and
/// whole vectors at every edge.
/// </summary>
internal sealed unsafe class FeatureMap : IDisposable
{
    private readonly Plane _values;

    /// <summary>The caller writes every value, and then calls <see cref="ClearBorder"/>.</summary>
    public FeatureMap(int width, int height, int channels)
    {
        (Width, Height, Channels) = (width, height, channels);
        _values = Plane.Uninitialised(WithBorder(width) * channels + Lanes.Most, WithBorder(height));

        static int WithBorder(int length) => (length + WinogradFilter.Side - 1) / WinogradFilter.Side * WinogradFilter.Side + 2;
    }

    public int Width { get; }

    public int Height { get; }

    public int Channels { get; }

    /// <summary>The floats from one row to the next.</summary>
    public int Stride => _values.Width;

    /// <summary>Makes each 2 x 2 pixels of each plane four channels. Beyond the planes it is zero.</summary>
    public static FeatureMap Fold(IReadOnlyList<Plane> planes, int width, int height) => Fold(planes, planes[0].Bounds, width, height);

    /// <summary>The same for a window of the planes, whose corner and sides are even.</summary>
    public static FeatureMap Fold(IReadOnlyList<Plane> planes, Region window, int width, int height)
    {
        var map = new FeatureMap(width, height, 4 * planes.Count);
        for (var y = 0; y < height; y++)
        {
            new Span<float>(map.At(0, y), width * map.Channels).Clear();
            for (var pair = 0; pair < 2 * planes.Count; pair++)
            {
                var (plane, row) = (planes[pair / 2], 2 * y + pair % 2);
                if (row < window.Height)
                {
                    var first = plane.Pointer + (window.Y + row) * plane.Width + window.X;
                    CopyPairs(first, 2, map.At(0, y) + 2 * pair, map.Channels, window.Width / 2);
                }
            }
        }

        map.ClearBorder();
        return map;
    }

    /// <summary>Fills a plane with four numbers, which folding makes four channels.</summary>
    public static Plane InEachFold(Span<float> values, Plane plane)
    {
        for (var y = 0; y < plane.Height; y++)
        {
            MemoryMarshal.Cast<float, Vector2>(plane.Row(y)).Fill(new Vector2(values[(2 * (y % 2))..]));
        }

        return plane;
    }

    public float* At(int x, int y) => _values.Pointer + (y + 1) * Stride + (x + 1) * Channels;

    public Span<float> Pixel(int x, int y) => new(At(x, y), Channels);

    public void ClearBorder()
    {
        _values.Row(0).Clear();
        _values.Values[((Height + 1) * Stride)..].Clear();
        for (var y = 1; y <= Height; y++)
        {
            _values.Row(y)[..Channels].Clear();
            _values.Row(y)[((Width + 1) * Channels)..].Clear();
        }
    }

    /// <summary>Adds to each pixel that of a map of about half the size which lies over it.</summary>
    public void AddEnlarged(FeatureMap coarser)
    {
        for (var y = 0; y < Height; y++)
        {
            for (var x = 0; x < Width; x++)
            {
                Pointwise.AddScaled(Pixel(x, y), coarser.Pixel(Math.Min(x / 2, coarser.Width - 1), Math.Min(y / 2, coarser.Height - 1)), 1);
            }
        }
    }

    /// <summary>The reverse of folding: writes the map into a window of each of the planes.</summary>
    public void Unfold(IReadOnlyList<Plane> planes, Region window)
    {
        // Row by row, so that each row of the map is fetched from memory once for all planes.
        for (var y = 0; y < window.Height; y++)
        {
            for (var index = 0; index < planes.Count; index++)
            {
                var first = planes[index].Pointer + (window.Y + y) * planes[index].Width + window.X;
                CopyPairs(At(0, y / 2) + 4 * index + 2 * (y % 2), Channels, first, 2, window.Width / 2);
            }
        }
    }

    public void Dispose() => _values.Dispose();

    private static void CopyPairs(float* source, int sourceStep, float* target, int targetStep, int count)
    {
        for (; count > 0; count--, source += sourceStep, target += targetStep)
        {
            *(long*)target = *(long*)source;
        }
    }
}
