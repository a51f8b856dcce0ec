using System.Numerics;

namespace Deblur.Search;

/// <summary>
/// Divides a picture in two: the part that holds the most evidence for the shortest outline, which costs less along the picture's own
/// edges. The convex relaxation of Chan, Esedoglu and Nikolova 2006, solved as in Chambolle and Pock 2011.
/// </summary>
internal static class Labelling
{
    // The number of steps that the solver takes.
    private const int Iterations = 250;

    // In cells: how far beside a piece a finger may land.
    private const int NearReach = 3;

    // Their product may be an eighth at most.
    private const float LabelStep = 0.25f, FlowStep = 0.5f;

    /// <summary>1 in the part and 0 outside it.</summary>
    /// <param name="evidence">For each cell's being in the part; negative against.</param>
    /// <param name="prices">Of a cell's length of outline there.</param>
    /// <param name="run">For cancellation.</param>
    public static Plane Solve(Plane evidence, Plane prices, RunContext run)
    {
        var labels = Plane.Filled(evidence.Width, evidence.Height, 0.5f);
        using Plane ahead = labels.Clone(), dx = labels.Like(), dy = labels.Like(), outflow = labels.Like();
        using Plane flowX = Plane.Zeros(labels.Width, labels.Height), flowY = flowX.Clone();
        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            run.ThrowIfCancelled();
            Differences.GradientInside(ahead, dx, dy);
            Span<Vector<float>> px = flowX.Vectors, py = flowY.Vectors, gx = dx.Vectors, gy = dy.Vectors, price = prices.Vectors;
            for (var i = 0; i < px.Length; i++)
            {
                Vector<float> x = px[i] + FlowStep * gx[i], y = py[i] + FlowStep * gy[i];
                var shrink = price[i] / Vector.MaxNative(price[i], Vector.SquareRoot(x * x + y * y));
                (px[i], py[i]) = (shrink * x, shrink * y);
            }

            Differences.Adjoint(flowX, flowY, outflow);
            Span<Vector<float>> label = labels.Vectors, next = ahead.Vectors, pull = evidence.Vectors, flow = outflow.Vectors;
            for (var i = 0; i < label.Length; i++)
            {
                var moved = Vector.ClampNative(label[i] + LabelStep * (pull[i] - flow[i]), Vector<float>.Zero, Vector<float>.One);
                (next[i], label[i]) = (2 * moved - label[i], moved);
            }
        }

        labels.Threshold(0.5f);
        return labels;
    }

    /// <summary>1 in the connected piece of the part that holds a cell, or is nearest to it within a few cells, and 0 elsewhere.</summary>
    public static Plane PieceAt(Plane labels, int column, int row)
    {
        var piece = Plane.Zeros(labels.Width, labels.Height);
        var near = new Region(column, row, 1, 1).Grown(NearReach).Within(labels.Bounds);
        var open = new Stack<(int X, int Y)>(Enumerable.Range(0, near.Width * near.Height)
            .Select(i => (X: near.X + i % near.Width, Y: near.Y + i / near.Width))
            .Where(cell => labels[cell.X, cell.Y] > 0).OrderBy(cell => double.Hypot(cell.X - column, cell.Y - row)).Take(1));
        while (open.TryPop(out var cell))
        {
            var (x, y) = cell;
            if (labels.Bounds.Contains(x, y) && labels[x, y] > piece[x, y])
            {
                piece[x, y] = 1;
                Array.ForEach([(x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)], open.Push);
            }
        }

        return piece;
    }
}
