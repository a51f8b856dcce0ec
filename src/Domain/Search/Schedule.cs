namespace Deblur.Search;

/// <summary>How boldly a kernel is improved.</summary>
internal sealed record Schedule
{
    /// <summary>Few edges and a strict prior, to find the kernel's outline from a poor start.</summary>
    public static Schedule Search { get; } = new()
    {
        Rounds = 5,
        FirstWeight = 0.35f,
        LastWeight = 0.02f,
        Softness = 0.04f,
        Ridge = 5,
        Sparsity = 0.07f,
        HazeShare = 0.16f,
        SpeckShare = 0.03f,
    };

    /// <summary>Only the strongest edges, for a picture in which texture led <see cref="Search"/> astray.</summary>
    public static Schedule BoldSearch { get; } = Search with { FirstWeight = 1, LastWeight = 0.1f, HazeShare = 0.14f };

    /// <summary>Many edges and a mild prior, to get the weights of a good kernel right.</summary>
    public static Schedule Polish { get; } = new()
    {
        Rounds = 8,
        FirstWeight = 0.06f,
        LastWeight = 0.003f,
        Softness = 0.07f,
        Ridge = 2,
        Sparsity = 0.03f,
        HazeShare = 0.08f,
        SpeckShare = 0.02f,
    };

    /// <summary>A streak is the right shape already, and among lamps faint weights are mostly wrong.</summary>
    public static Schedule StreakPolish { get; } = Polish with { Rounds = 4, HazeShare = 0.2f };

    /// <summary>A path has far more weights than a kernel, and each view few edges, so the prior is stronger and every frequency counts.</summary>
    public static Schedule PathSearch { get; } = Search with { Ridge = 120, HazeShare = 0.2f, PassbandDistrust = 1 };

    /// <inheritdoc cref="PathSearch"/>
    public static Schedule PathPolish { get; } = Polish with { Rounds = 5, FirstWeight = 0.025f, Ridge = 48, PassbandDistrust = 1 };

    public required int Rounds { get; init; }

    /// <summary>The price of an edge in the first round, for each unit of the kernel's energy.</summary>
    public required float FirstWeight { get; init; }

    /// <summary>The same in the last round.</summary>
    public required float LastWeight { get; init; }

    /// <summary>Half the variance of a sharp photograph's own edges, in square pixels, which the kernel should not take for blur.</summary>
    public required float Softness { get; init; }

    /// <summary>The weight of the kernel's l2 norm, for a view of 256 x 256.</summary>
    public required float Ridge { get; init; }

    /// <summary>The same for its l1 norm.</summary>
    public required float Sparsity { get; init; }

    /// <summary>A weight is dropped where its neighbourhood has less than this share of the kernel's mean density.</summary>
    public required float HazeShare { get; init; }

    /// <summary>A connected piece is dropped if it has less than this share of the mass.</summary>
    public required float SpeckShare { get; init; }

    /// <summary>The residual is mostly blurred texture, so it is trusted less where the kernel passes more.</summary>
    public float PassbandDistrust { get; init; } = 3;

    public float WeightIn(int round) => FirstWeight * MathF.Pow(LastWeight / FirstWeight, round / Math.Max(1, Rounds - 1f));
}
