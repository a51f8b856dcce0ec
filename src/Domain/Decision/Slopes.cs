using System.Numerics.Tensors;

namespace Deblur.Decision;

/// <summary>The sums of the lengths of a window's gradients, and of their squares.</summary>
internal readonly record struct Slopes(double Lengths, double Squares)
{
    public static Slopes Of(Plane brightness, Plane counted)
    {
        using Plane squares = Squared(brightness), lengths = brightness.Like();
        TensorPrimitives.Sqrt<float>(squares.Values, lengths.Values);
        return new Slopes(lengths.Dot(counted) + TrialWindow.LeastSum, squares.Dot(counted) + TrialWindow.LeastSum);
    }

    /// <summary>The squared length of the gradient at each pixel.</summary>
    public static Plane Squared(Plane brightness)
    {
        var squares = brightness.Like();
        using var vertical = brightness.Like();
        Differences.GradientInside(brightness, squares, vertical);
        squares.SetSumOfSquares(squares, vertical);
        return squares;
    }
}
