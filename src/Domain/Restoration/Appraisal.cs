using System.Numerics;

namespace Deblur.Restoration;

/// <summary>
/// A restored window, with the restoring network's own estimates of how far it is from the truth. They are trained by
/// training/recipe/appraisal.py. Every plane has the window's size.
/// </summary>
internal sealed class Appraisal : IDisposable
{
    // In pixels each way: the block over which an output is the logarithm of a mean squared error.
    private const int BlockReach = 8;

    /// <param name="window">In the picture.</param>
    /// <param name="brightness">The result's, from the window's corner.</param>
    /// <param name="changeable">How far each pixel may change. It is taken over.</param>
    /// <param name="logarithms">The network's outputs for the input, for the learned result and for the plain one.</param>
    public Appraisal(Region window, Plane brightness, Plane changeable, Plane[] logarithms)
    {
        var inside = window with { X = 0, Y = 0 };
        (Brightness, Changeable) = (brightness.Crop(inside), changeable);
        Errors = new Planes(logarithms.Length, index =>
        {
            using var blocks = logarithms[index].BoxMean(BlockReach);
            var errors = blocks.Crop(inside);
            foreach (ref var value in errors.Vectors)
            {
                value = Vector.Exp(value);
            }

            return errors;
        });
    }

    public Plane Brightness { get; }

    public Plane Changeable { get; }

    /// <summary>The squared errors of the input, of the learned result and of the plain one, in sixteenths of white.</summary>
    public Planes Errors { get; }

    public void Dispose() => Array.ForEach<IDisposable>([Brightness, Changeable, Errors], part => part.Dispose());
}
