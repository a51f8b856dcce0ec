using Deblur.Kernels;

namespace Deblur.Survey;

/// <summary>Returns the local kernel, in pixels of a grid's scale, for a position given in the picture's own pixels.</summary>
internal delegate Plane KernelSource((float X, float Y) place);

/// <summary>
/// A grid of views that covers a picture at one scale, one for each <see cref="ViewCell"/>, for estimating a spatially varying blur. It
/// owns the views.
/// </summary>
internal sealed class ViewGrid(ViewCell[] cells, EstimationView[] views) : IDisposable
{
    public int Count => views.Length;

    public IReadOnlyList<EstimationView> Views => views;

    /// <summary>
    /// The centroid of each view's gradient energy, in the picture's pixels. A view measures the kernel at this position.
    /// </summary>
    public IReadOnlyList<(float X, float Y)> Centres { get; } = [.. cells.Zip(views, CentreOfEdges)];

    /// <summary>Calls <paramref name="measure"/> for each view, in parallel, with the local kernel at the view's centre.</summary>
    public T[] Each<T>(KernelSource kernelAt, Func<Plane, EstimationView, T> measure, RunContext run) =>
        run.Map([.. Enumerable.Range(0, Count)], (index, _) =>
        {
            run.ThrowIfCancelled();
            using var kernel = kernelAt(Centres[index]);
            return measure(kernel, views[index]);
        });

    /// <summary>
    /// The weight of each pixel of a view: the inverse of its contrast gain, since a low-contrast view holds mostly noise.
    /// </summary>
    public float Say(int index) => 1 / views[index].Gain;

    /// <summary>The mean of one value per view, weighted by <see cref="Say"/> times the view's effective area.</summary>
    public double Mean<T>(T[] items, Func<T, double> value) =>
        items.Select((item, i) => Say(i) * views[i].Area * value(item)).Sum() / views.Select((view, i) => Say(i) * view.Area).Sum();

    public void Dispose() => Array.ForEach(views, view => view.Dispose());

    private static (float X, float Y) CentreOfEdges(ViewCell cell, EstimationView view)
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
