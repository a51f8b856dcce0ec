using Deblur.Kernels;

namespace Deblur.Methods.Auto;

/// <summary>A kernel that may be the answer, which it owns, judged and classified once.</summary>
/// <param name="kernel">The weights.</param>
/// <param name="judge">That of the view in which the finalists are compared.</param>
/// <param name="allowance">The share by which its spectral gain is raised for being a fitted shape.</param>
internal sealed class Finalist(Plane kernel, Judge judge, double allowance = 0) : IDisposable
{
    public Plane Kernel { get; } = kernel;

    public Merit Merit { get; } = judge.Score(kernel);

    public KernelKind Kind { get; } = KernelShapes.Classify(kernel);

    public double Allowance => allowance;

    public void Dispose() => Kernel.Dispose();
}
