using Deblur.Kernels;
using Deblur.Mapping;
using Deblur.Restoration;
using Deblur.Search;
using Deblur.Survey;

namespace Deblur.Proposals;

/// <summary>A finished search for one kernel, and its best estimate.</summary>
internal sealed record KernelTrail(SearchResult Search, Estimate Best);

/// <summary>What the proposers share: the working copy, what the user said, and what the earlier ones measured.</summary>
/// <param name="survey">The working copy.</param>
/// <param name="options">With any kernel size in the copy's pixels.</param>
/// <param name="stages">All, but in the ablation.</param>
/// <param name="run">For the shared measurements.</param>
internal sealed class Workbench(PictureSurvey survey, DeblurOptions options, Stages stages, RunContext run) : IDisposable
{
    /// <summary>In pixels of the copy that is searched.</summary>
    public const int LargestKernel = 151;

    private FocusReading? _focus;
    private int _trailsTaken;

    public PictureSurvey Survey => survey;

    public DeblurOptions Options => options;

    public Stages Stages => stages;

    public CellGrid Map => survey.Check.Map.Grid;

    public Pyramid Pyramid { get; } = new(survey, run);

    /// <summary>It is read when it is first asked for.</summary>
    public FocusReading Focus => _focus ??= FocusReader.Read(survey, run);

    /// <summary>The searches so far, which live as long as this does.</summary>
    public List<KernelTrail> Trails { get; } = [];

    /// <summary>The largest that the user and the picture allow.</summary>
    public KernelWindow Window => WindowUpTo(options.KernelSize ?? LargestKernel);

    public KernelWindow WindowUpTo(int size) => new(Math.Min(size | 1, OptionRules.LargestKernelFor(Pyramid.ShorterSide)));

    /// <summary>The latest search, if none before it explains the picture better. Each is given out once.</summary>
    public KernelTrail? TakeLeadingTrail()
    {
        var latest = Trails.Count > _trailsTaken ? Trails[^1] : null;
        _trailsTaken = Trails.Count;
        return Trails.Exists(trail => trail.Best.Signs.Spectral > latest?.Best.Signs.Spectral) ? null : latest;
    }

    public void Dispose() => Trails.ForEach(trail => trail.Search.Dispose());
}
