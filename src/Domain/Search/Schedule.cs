using Deblur.Survey;

namespace Deblur.Search;

/// <summary>
/// The settings of a run of <see cref="KernelRefiner"/>: how many rounds it takes, how many edges it keeps, and how strongly it regularises
/// the kernel.
/// </summary>
internal sealed record Schedule
{
    // The budget of a persistent schedule, in pixels of the padded view. Its rounds are repeated as many times as the view fits into this.
    private const int PersistentPixels = 90_000;

    // The most times that a persistent schedule is run on one view.
    private const int MostCycles = 4;

    /// <summary>Few edges and a strict prior, to find the kernel's outline from a poor start.</summary>
    public static Schedule Search { get; } = new()
    {
        Rounds = 5,
        FirstWeight = 0.35f,
        LastWeight = 0.02f,
        Softness = 0.04f,
        Prior = new(Ridge: 5, Sparsity: 0.07f, HazeShare: 0.16f, SpeckShare: 0.03f),
    };

    /// <summary>
    /// A search with learned rounds. It takes twice as long as <see cref="Search"/>, and finds what that misses: long blurs, and blurs of
    /// printed text or of pictures that a phone has processed.
    /// </summary>
    public static Schedule DeepSearch { get; } = Search with { LearnedRounds = 2, Rounds = 2, FirstWeight = 0.1f, IsPersistent = true };

    /// <summary>
    /// A shorter search, for carrying a good kernel to a finer scale, and for every kernel at full resolution, where rounds cost most.
    /// </summary>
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

    /// <summary>
    /// Refinement of a kernel taken from a light streak. Its shape is already right, so there are no learned rounds. More faint weights are
    /// dropped, since in a scene with lamps they are mostly wrong.
    /// </summary>
    public static Schedule StreakPolish { get; } = Polish with
    {
        LearnedRounds = 0,
        FirstWeight = 0.06f,
        Prior = Polish.Prior with { HazeShare = 0.2f },
    };

    /// <summary>
    /// The search for a camera path. A path has far more unknowns than a kernel, and each view has few edges, so the prior is stronger and
    /// the frequencies are weighted more evenly.
    /// </summary>
    public static Schedule PathSearch { get; } = Search with
    {
        Prior = Search.Prior with { Ridge = 120, HazeShare = 0.2f, PassbandDistrust = 1 },
    };

    /// <summary>The final refinement of a camera path, with a stronger prior for the same reasons as <see cref="PathSearch"/>.</summary>
    public static Schedule PathPolish { get; } = Polish with
    {
        LearnedRounds = 0,
        Rounds = 5,
        FirstWeight = 0.025f,
        Prior = Polish.Prior with { Ridge = 48, PassbandDistrust = 1 },
    };

    /// <summary><see cref="PathSearch"/> with the rounds of <see cref="DeepSearch"/>.</summary>
    public static Schedule DeepPathSearch { get; } = DeepSearch with { Prior = PathSearch.Prior };

    /// <summary><see cref="PathPolish"/> after learned rounds.</summary>
    public static Schedule DeepPathPolish { get; } = PathPolish with { LearnedRounds = Polish.LearnedRounds };

    /// <summary>The number of rounds that use the networks, which come first. See <see cref="LearnedRound"/>.</summary>
    public int LearnedRounds { get; init; }

    /// <summary>The number of plain rounds, with no network, that follow them.</summary>
    public required int Rounds { get; init; }

    public int AllRounds => LearnedRounds + Rounds;

    /// <summary>Whether the whole sequence of rounds is repeated on a small view, where it is cheap.</summary>
    public bool IsPersistent { get; init; }

    /// <summary>
    /// The weight λ of the edge image's L0 term in the first plain round, per unit of the kernel's energy ‖k‖². A larger one keeps fewer
    /// edges.
    /// </summary>
    public required float FirstWeight { get; init; }

    /// <summary>The same weight in the last plain round. Between the two it changes geometrically.</summary>
    public required float LastWeight { get; init; }

    /// <summary>Half the variance of a sharp photograph's own edges, in square pixels, which the kernel should not take for blur.</summary>
    public required float Softness { get; init; }

    public required KernelPrior Prior { get; init; }

    public bool IsLearned(int round) => round < LearnedRounds;

    public float WeightIn(int round) =>
        FirstWeight * MathF.Pow(LastWeight / FirstWeight, (round - LearnedRounds) / Math.Max(1, Rounds - 1f));

    public int CyclesIn(EstimationView view) => IsPersistent ? Math.Clamp(PersistentPixels / view.Blurred.Length, 1, MostCycles) : 1;
}
