namespace Deblur.Methods.Auto;

/// <summary>How boldly a kernel is improved.</summary>
internal sealed record Schedule
{
    private const int SRounds = 5, PRounds = 8, SSteps = 30, PSteps = 25;
    private const float SFirst = 0.35f, SLast = 0.02f, SGrowth = 2f, SSoft = 0.04f, SWhite = 3f, SSparse = 0.07f, SHaze = 0.16f, SSpeck = 0.03f, SRidge = 12;
    private const float PFirst = 0.06f, PLast = 0.004f, PGrowth = 2f, PSoft = 0.08f, PWhite = 8f, PSparse = 0.03f, PHaze = 0.06f, PSpeck = 0.02f, PRidge = 2;

    /// <summary>Few edges and a strict prior, to find the kernel's outline from a poor start.</summary>
    public static Schedule Search => new()
    {
        Rounds = SRounds, Steps = SSteps, FirstWeight = SFirst, LastWeight = SLast, PenaltyGrowth = SGrowth, Softness = SSoft, Whitening = SWhite, Sparsity = SSparse, HazeShare = SHaze, SpeckShare = SSpeck, Ridge = SRidge,
    };

    /// <summary>Many edges and a mild prior, to get the weights of a good kernel right.</summary>
    public static Schedule Polish => new()
    {
        Rounds = PRounds, Steps = PSteps, FirstWeight = PFirst, LastWeight = PLast, PenaltyGrowth = PGrowth, Softness = PSoft, Whitening = PWhite, Sparsity = PSparse, HazeShare = PHaze, SpeckShare = PSpeck, Ridge = PRidge,
    };

    public required int Rounds { get; init; }

    /// <summary>Projected-gradient steps in each fit of the kernel.</summary>
    public required int Steps { get; init; }

    /// <summary>The price of an edge in the first round, for each unit of the kernel's energy.</summary>
    public required float FirstWeight { get; init; }

    /// <summary>The same in the last round.</summary>
    public required float LastWeight { get; init; }

    public required float PenaltyGrowth { get; init; }

    /// <summary>Half the variance of a sharp photograph's own edges, in square pixels, which the kernel should not take for blur.</summary>
    public required float Softness { get; init; }

    /// <summary>How much louder the residual is taken to be where the kernel passes everything than where it passes nothing.</summary>
    public required float Whitening { get; init; }

    /// <summary>The weight of the kernel's l2 norm, for a view of 256 x 256.</summary>
    public required float Ridge { get; init; }

    /// <summary>The same for its l1 norm.</summary>
    public required float Sparsity { get; init; }

    /// <summary>A weight is dropped where its neighbourhood has less than this share of the kernel's mean density.</summary>
    public required float HazeShare { get; init; }

    /// <summary>A connected piece is dropped if it has less than this share of the mass.</summary>
    public required float SpeckShare { get; init; }
}
