using Deblur.Kernels;

namespace Deblur.Survey;

/// <summary>Makes the kernel of a place of the picture, in pixels of a mosaic's scale.</summary>
internal delegate Plane KernelSource((float X, float Y) place);

/// <summary>Views at one scale from all over a picture, which it owns: one for each cell.</summary>
internal sealed class Mosaic(MosaicCell[] cells, ScaledWindow[] views) : IDisposable
{
    public int Count => views.Length;

    public IReadOnlyList<ScaledWindow> Views => views;

    /// <summary>Where each view's edges lie, on average, in the picture's pixels: the place whose kernel it measures.</summary>
    public IReadOnlyList<(float X, float Y)> Centres { get; } = [.. cells.Zip(views, CentreOfEdges)];

    /// <summary>A measure of each view with the kernel of its centre.</summary>
    public T[] Each<T>(KernelSource kernelAt, Func<Plane, ScaledWindow, T> measure, RunContext run) =>
        run.Map([.. Enumerable.Range(0, Count)], (index, _) =>
        {
            run.ThrowIfCancelled();
            using var kernel = kernelAt(Centres[index]);
            return measure(kernel, views[index]);
        });

    /// <summary>How much each pixel of a view counts. One whose contrast had to be stretched holds mostly noise.</summary>
    public float Say(int index) => 1 / views[index].Gain;

    /// <summary>The mean of a value for each view.</summary>
    public double Mean<T>(T[] items, Func<T, double> value) =>
        items.Select((item, i) => Say(i) * views[i].Area * value(item)).Sum() / views.Select((view, i) => Say(i) * view.Area).Sum();

    public void Dispose() => Array.ForEach(views, view => view.Dispose());

    private static (float X, float Y) CentreOfEdges(MosaicCell cell, ScaledWindow view)
    {
        using Plane energy = view.Fft.NewPlane(), vertical = view.Fft.NewPlane();
        Differences.Gradient(view.Blurred, energy, vertical);
        energy.SetSumOfSquares(energy, vertical);
        energy.Multiply(view.Weights);
        energy.Multiply(view.Weights);
        using var seen = energy.Crop(view.Seen);
        seen.Normalise();
        var moments = KernelMoments.Of(seen);
        return (
            cell.Seen.X + (float)(moments.X + 0.5) * cell.Seen.Width / seen.Width,
            cell.Seen.Y + (float)(moments.Y + 0.5) * cell.Seen.Height / seen.Height);
    }
}
