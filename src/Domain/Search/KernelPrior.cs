namespace Deblur.Search;

/// <summary>The regularisation and clean-up settings of a kernel fit.</summary>
/// <param name="Ridge">The weight of the kernel's l2 norm, for a view of 256 x 256.</param>
/// <param name="Sparsity">The same for its l1 norm.</param>
/// <param name="HazeShare">
/// A weight is dropped where the local density of the weights is below this fraction of the kernel's weighted mean density.
/// </param>
/// <param name="SpeckShare">A connected component is dropped if it holds less than this fraction of the total weight.</param>
internal sealed record KernelPrior(float Ridge, float Sparsity, float HazeShare, float SpeckShare)
{
    /// <summary>
    /// Reduces the weight of the frequencies that the kernel passes, where the residual is mostly blurred texture that the edge image
    /// lacks. This times |K|² is added to the denominator of each frequency's weight.
    /// </summary>
    public float PassbandDistrust { get; init; } = 3;

    /// <summary>
    /// Reduces the weight of the directions that dominate the scene's spectrum. This times <see cref="Survey.EstimationView.Ridges"/> is
    /// added to the same denominator. It is unrelated to the l2 weight <see cref="Ridge"/>.
    /// </summary>
    public float RidgeDistrust { get; init; } = 0.5f;

    /// <summary>The weight of the kernel's relative roughness ‖∇k‖² / ‖k‖², per pixel of the view and per unit of noise variance.</summary>
    public float Smoothness { get; init; } = 0.08f;

    /// <summary>The most solver iterations. Stopping early also regularises, since the solver fits the noise last.</summary>
    public int Steps { get; init; } = 30;
}
