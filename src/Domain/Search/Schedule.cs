using Deblur.Survey;

namespace Deblur.Search;

/// <summary>How boldly a kernel is improved.</summary>
internal sealed record Schedule
{
    // A persistent schedule is repeated on a small view until about this many pixels have been worked on.
    private const int PersistentPixels = 90_000, MostCycles = 4;

    /// <summary>Few edges and a strict prior, to find the kernel's outline from a poor start.</summary>
    public static Schedule Search { get; } = new()
    {
        Rounds = 5,
        FirstWeight = 0.35f,
        LastWeight = 0.02f,
        Softness = 0.04f,
        Prior = new(Ridge: 5, Sparsity: 0.07f, HazeShare: 0.16f, SpeckShare: 0.03f),
    };

    /// <summary>Twice as slow, and for what that search misses: long blurs, print, and a phone's processing.</summary>
    public static Schedule DeepSearch { get; } = Search with { LearnedRounds = 2, Rounds = 2, FirstWeight = 0.1f, IsPersistent = true };

    /// <summary>To follow a good kernel to a finer scale, and for any at the picture's own, where rounds cost most.</summary>
    public static Schedule BriefSearch { get; } = Search with { Rounds = 3, FirstWeight = 0.12f };

    /// <summary>Many edges and a mild prior, to get the weights of a good kernel right.</summary>
    public static Schedule Polish { get; } = new()
    {
        LearnedRounds = 2,
        Rounds = 4,
        FirstWeight = 0.03f,
        LastWeight = 0.003f,
        Softness = 0.07f,
        Prior = new(Ridge: 2, Sparsity: 0.03f, HazeShare: 0.08f, SpeckShare: 0.02f),
    };

    /// <summary>A streak is the right shape already, and among lamps faint weights are mostly wrong.</summary>
    public static Schedule StreakPolish { get; } = Polish with
    {
        LearnedRounds = 0,
        FirstWeight = 0.06f,
        Prior = Polish.Prior with { HazeShare = 0.2f },
    };

    /// <summary>
    /// A path has far more weights than a kernel, and each view few edges, so the prior is stronger and every frequency counts.
    /// </summary>
    public static Schedule PathSearch { get; } = Search with
    {
        Prior = Search.Prior with { Ridge = 120, HazeShare = 0.2f, PassbandDistrust = 1 },
    };

    /// <inheritdoc cref="PathSearch"/>
    public static Schedule PathPolish { get; } = Polish with
    {
        LearnedRounds = 0,
        Rounds = 5,
        FirstWeight = 0.025f,
        Prior = Polish.Prior with { Ridge = 48, PassbandDistrust = 1 },
    };

    /// <summary>See <see cref="LearnedRound"/>.</summary>
    public int LearnedRounds { get; init; }

    /// <summary>The plain ones that follow.</summary>
    public required int Rounds { get; init; }

    public int AllRounds => LearnedRounds + Rounds;

    public bool IsPersistent { get; init; }

    /// <summary>The price of an edge in the first plain round, for each unit of the kernel's energy.</summary>
    public required float FirstWeight { get; init; }

    /// <summary>The same in the last.</summary>
    public required float LastWeight { get; init; }

    /// <summary>Half the variance of a sharp photograph's own edges, in square pixels, which the kernel should not take for blur.</summary>
    public required float Softness { get; init; }

    public required KernelPrior Prior { get; init; }

    public bool IsLearned(int round) => round < LearnedRounds;

    public float WeightIn(int round) =>
        FirstWeight * MathF.Pow(LastWeight / FirstWeight, (round - LearnedRounds) / Math.Max(1, Rounds - 1f));

    public int CyclesIn(ScaledWindow view) => IsPersistent ? Math.Clamp(PersistentPixels / view.Blurred.Length, 1, MostCycles) : 1;
}
