using System.Numerics.Tensors;

namespace Deblur.Methods.RowColumn;

/// <summary>How hard Algorithm 1 presses the constraint: σ at first, its growth ρ, the rounds, and the L-BFGS steps in each.</summary>
internal sealed record Schedule(float Sigma, float Rho, int Rounds, int Steps);

/// <summary>Eqs. 5 and 6, min ‖X‖* + a group norm subject to y = A(X), on the factors of X = Z·Hᵀ.</summary>
internal sealed class LiftedProblem : IDisposable
{
    // Columns that began alike would stay alike, so all but the first begin with faint noise.
    private const float Seed = 0.01f;

    // Of a negative weight in the leading kernel, as a multiple of σ.
    private const float NegativeCost = 3;

    private readonly Constraint _constraint;
    private readonly Plane _predicted, _support;
    private readonly int _weights;
    private readonly bool _symmetric;

    /// <param name="blurred">y.</param>
    /// <param name="start">The first kernel, with a positive sum.</param>
    /// <param name="rank">r.</param>
    /// <param name="symmetric">Whether kernels must look the same after half a turn.</param>
    /// <param name="imageThreshold">Haar coefficients of y under this multiple of their root mean square are left out of the model.</param>
    public LiftedProblem(Plane blurred, Plane start, int rank, bool symmetric, float imageThreshold)
    {
        (Blur, _weights, _symmetric) = (new LiftedBlur(blurred.Width, blurred.Height, start.Width, rank), start.Length, symmetric);
        (_constraint, _predicted) = (new Constraint(blurred, Blur.Fft), Blur.Fft.NewPlane());
        Factors = Plane.Zeros(Blur.Z.Length + Blur.H.Length, rank);

        // Line 1 of Algorithm 1, with the two factors of equal length, as they are at the optimum.
        Span<float> z = Blur.Z.Column(Factors, 0), h = Blur.H.Column(Factors, 0);
        Blur.Represent(_constraint.Blurred, h);
        var mass = (float)start.Sum();
        var balance = MathF.Sqrt(Math.Max(TensorPrimitives.Norm(h), 1e-6f) * mass / TensorPrimitives.Norm(start.Values));
        TensorPrimitives.Multiply(start.Values, balance / mass, z);
        TensorPrimitives.Divide(h, balance, h);
        var random = new Random(1);
        for (var i = 0; i < (rank - 1) * _weights; i++)
        {
            Factors[i % _weights, 1 + i / _weights] = Seed * balance / mass * (random.NextSingle() - 0.5f);
        }

        var least = imageThreshold * TensorPrimitives.Norm(h) / MathF.Sqrt(h.Length);
        _support = Plane.From(Factors.Width, 1, (i, _) => i < _weights || (i >= Blur.H.Start && Math.Abs(Factors[i, 0]) >= least) ? 1 : 0);
    }

    public LiftedBlur Blur { get; }

    /// <summary>Z and H.</summary>
    public Plane Factors { get; }

    /// <summary>Algorithm 1, from where the factors are, with the kernel confined to where <paramref name="support"/> is 1.</summary>
    public void Solve(Plane support, GroupNorm prior, Schedule schedule, RunContext run)
    {
        support.Values.CopyTo(_support.Values);
        Confine(Factors);
        _constraint.Release();
        var sigma = schedule.Sigma;
        for (var round = 0; round < schedule.Rounds; round++, sigma *= schedule.Rho)
        {
            Lbfgs.Minimise(Factors, Cost, schedule.Steps, run.Step(round, schedule.Rounds));
            Blur.Apply(Factors, _predicted);
            _constraint.Tighten(_predicted, sigma);
        }

        double Cost(Plane factors, Plane gradient) => Lagrangian(factors, gradient, prior, sigma);
    }

    /// <summary>Eq. 8, and its gradient within the model.</summary>
    public double Lagrangian(Plane factors, Plane gradient, GroupNorm prior, float sigma)
    {
        Blur.Apply(factors, _predicted);
        var value = _constraint.Penalise(_predicted, sigma);
        Blur.Adjoint(_predicted, gradient);

        // ‖Z‖² + ‖H‖² is at its least twice ‖X‖*.
        value += TensorPrimitives.SumOfSquares(factors.Values);
        gradient.AddScaled(factors, 2);
        value += prior.Add(factors, gradient);
        for (var i = 0; i < _weights; i++)
        {
            var negative = Math.Min(factors[i, 0], 0);
            value += NegativeCost * sigma * negative * negative;
            gradient[i, 0] += 2 * NegativeCost * sigma * negative;
        }

        Confine(gradient);
        return value;
    }

    public void Dispose() => Array.ForEach<IDisposable>([Blur, Factors, _constraint, _predicted, _support], part => part.Dispose());

    private void Confine(Plane factors)
    {
        for (var j = 0; j < factors.Height; j++)
        {
            var kernel = factors.Row(j)[.._weights];
            for (var i = 0; _symmetric && i < kernel.Length / 2; i++)
            {
                kernel[i] = kernel[^(i + 1)] = (kernel[i] + kernel[^(i + 1)]) / 2;
            }

            TensorPrimitives.Multiply(factors.Row(j), _support.Values, factors.Row(j));
        }
    }
}
