namespace Deblur.Search;

/// <summary>What a kernel's fit assumes.</summary>
/// <param name="Ridge">The weight of the kernel's l2 norm, for a view of 256 x 256.</param>
/// <param name="Sparsity">The same for its l1 norm.</param>
/// <param name="HazeShare">A weight is dropped where its neighbourhood has less than this share of the kernel's mean density.</param>
/// <param name="SpeckShare">A connected piece is dropped if it has less than this share of the mass.</param>
internal sealed record KernelPrior(float Ridge, float Sparsity, float HazeShare, float SpeckShare)
{
    /// <summary>The residual is mostly blurred texture, so it is trusted less where the kernel passes more.</summary>
    public float PassbandDistrust { get; init; } = 3;

    /// <summary>And along the scene's own ridges.</summary>
    public float RidgeDistrust { get; init; } = 0.5f;

    /// <summary>The weight of the kernel's roughness, for each unit of the noise's variance.</summary>
    public float Smoothness { get; init; } = 0.08f;

    /// <summary>The solver's most. It stops short of the noise, so this too is a prior.</summary>
    public int Steps { get; init; } = 30;
}
