using System.Numerics;
using System.Numerics.Tensors;

namespace Deblur.Numerics;

/// <summary>Returns a smooth function's value at <paramref name="point"/>, and writes its gradient there.</summary>
internal delegate double SmoothFunction(Plane point, Plane gradient);

/// <summary>Limited-memory BFGS with a backtracking line search (Liu and Nocedal 1989).</summary>
internal static class Lbfgs
{
    // The number of past steps and gradient changes from which the inverse Hessian is approximated.
    private const int Memory = 4;

    // The most step lengths that one line search tries.
    private const int MostBacktracks = 12;

    // The Armijo constant: a step must achieve this fraction of the decrease that the slope predicts.
    private const double SufficientDecrease = 1e-4;

    // The factor by which a rejected step is shortened.
    private const float Backtrack = 0.3f;

    // The length of the first step, before any curvature is known, as a fraction of the starting point's norm (or of 1, if that is larger).
    private const float FirstStep = 0.01f;

    /// <summary>Takes at most <paramref name="steps"/> steps from the point, and stops where none lowers the value.</summary>
    public static Convergence Minimise(Plane point, SmoothFunction function, int steps, RunContext run)
    {
        using Planes moves = new(Memory, _ => point.Like()), changes = new(Memory, _ => point.Like());
        using Plane gradient = point.Like(), direction = point.Like();
        var curvatures = new float[Memory];
        var value = function(point, gradient);
        var scale = FirstStep * Math.Max(1, TensorPrimitives.Norm(point.Values)) / TensorPrimitives.Norm(gradient.Values);
        for (var step = 0; step < steps; step++)
        {
            if (!float.IsNormal(scale))
            {
                return new Convergence(step, StopReason.Converged);
            }

            run.Report((double)step / steps);
            Direct(step);

            // The oldest stored pair is no longer needed, so its planes are reused for the trial point and its gradient.
            Plane move = moves[step % Memory], change = changes[step % Memory];
            if (!Search(move, change))
            {
                return new Convergence(step, StopReason.Stalled);
            }

            Exchange(point, move);
            Exchange(gradient, change);
            var curvature = TensorPrimitives.Dot(move.Values, change.Values);
            curvatures[step % Memory] = curvature > 0 && float.IsNormal(curvature) ? curvature : float.PositiveInfinity;
            scale = curvature > 0 ? curvature / TensorPrimitives.SumOfSquares(change.Values) : scale;
        }

        return new Convergence(steps, StopReason.OutOfSteps);

        // The two-loop recursion: the inverse Hessian times the gradient. An infinite curvature marks a pair that is to be ignored.
        void Direct(int step)
        {
            Span<float> shares = stackalloc float[Memory];
            gradient.Values.CopyTo(direction.Values);
            for (var past = step - 1; past >= Math.Max(0, step - Memory); past--)
            {
                var i = past % Memory;
                shares[i] = TensorPrimitives.Dot(moves[i].Values, direction.Values) / curvatures[i];
                direction.AddScaled(changes[i], -shares[i]);
            }

            direction.Scale(scale);
            for (var past = Math.Max(0, step - Memory); past < step; past++)
            {
                var i = past % Memory;
                direction.AddScaled(moves[i], shares[i] - TensorPrimitives.Dot(changes[i].Values, direction.Values) / curvatures[i]);
            }
        }

        bool Search(Plane trial, Plane trialGradient)
        {
            var (slope, length) = (TensorPrimitives.Dot(gradient.Values, direction.Values), 1f);
            for (var pass = 0; pass < MostBacktracks && slope > 0; pass++, length *= Backtrack)
            {
                run.ThrowIfCancelled();
                TensorPrimitives.MultiplyAdd(direction.Values, -length, point.Values, trial.Values);
                if (function(trial, trialGradient) is var reached && reached < value - SufficientDecrease * length * slope)
                {
                    value = reached;
                    return true;
                }
            }

            return false;
        }
    }

    // Sets current to next, and next to the difference next − current, in one pass.
    private static void Exchange(Plane current, Plane next)
    {
        Span<Vector<float>> old = current.Vectors, fresh = next.Vectors;
        for (var i = 0; i < old.Length; i++)
        {
            (old[i], fresh[i]) = (fresh[i], fresh[i] - old[i]);
        }
    }
}
