using System.Numerics.Tensors;

namespace Deblur.Methods.RowColumn;

/// <summary>
/// y = A(X) with its Lagrange multipliers α. It is put on the gradients inside the frame, which says the same and is far better
/// conditioned, and y is scaled so that they have an energy of 1.
/// </summary>
internal sealed class Constraint : IDisposable
{
    private const float LeastEnergy = 1e-6f;

    private readonly Planes _seen, _errors, _multipliers;

    public Constraint(Plane blurred, Fft fft)
    {
        _seen = new Planes(2, down => Plane.From(fft.Width, fft.Height, (x, y) =>
            x + 1 - down < blurred.Width && y + down < blurred.Height ? 1 : 0));
        _multipliers = _seen.Map(_ => Plane.Zeros(fft.Width, fft.Height));
        _errors = _seen.Map(plane => plane.Like());
        Blurred = blurred.PadPeriodic(fft.Width, fft.Height);
        TakeGradients(Blurred);
        Blurred.Scale(1 / MathF.Sqrt(Math.Max(Canvas.MeanEnergy(_errors) * Blurred.Length, LeastEnergy)));
    }

    /// <summary>y.</summary>
    public Plane Blurred { get; }

    /// <summary>Returns σ‖A(X) − y − α/σ‖², eq. 8's terms but for a constant, and replaces A(X) by their gradient.</summary>
    public double Penalise(Plane predicted, float sigma)
    {
        predicted.AddScaled(Blurred, -1);
        TakeGradients(predicted);
        double value = 0;
        for (var i = 0; i < _errors.Count; i++)
        {
            _errors[i].AddScaled(_multipliers[i], -1 / sigma);
            value += sigma * TensorPrimitives.SumOfSquares(_errors[i].Values);
        }

        Differences.Adjoint(_errors[0], _errors[1], predicted);
        predicted.Scale(2 * sigma);
        return value;
    }

    /// <summary>Line 6 of Algorithm 1, from A(X), which is destroyed.</summary>
    public void Tighten(Plane predicted, float sigma)
    {
        predicted.AddScaled(Blurred, -1);
        TakeGradients(predicted);
        for (var i = 0; i < _errors.Count; i++)
        {
            _multipliers[i].AddScaled(_errors[i], -sigma);
        }
    }

    /// <summary>α ← 0.</summary>
    public void Release() => _multipliers.ForEach(plane => plane.Values.Clear());

    public void Dispose() => Array.ForEach<IDisposable>([Blurred, _seen, _errors, _multipliers], part => part.Dispose());

    private void TakeGradients(Plane picture)
    {
        Differences.Gradient(picture, _errors[0], _errors[1]);
        _errors[0].Multiply(_seen[0]);
        _errors[1].Multiply(_seen[1]);
    }
}
