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

    public PictureSurvey Survey => survey;

    public DeblurOptions Options => options;

    public Stages Stages => stages;

    public CellGrid Map => survey.Check.Map.Grid;

    public Pyramid Pyramid { get; } = new(survey, run);

    /// <summary>It is read when it is first asked for.</summary>
    public FocusReading Focus => _focus ??= FocusReader.Read(survey, run);

    /// <summary>The searches so far, which live as long as this does.</summary>
    public List<KernelTrail> Trails { get; } = [];

    /// <summary>The search whose kernel explains the picture's spectrum best.</summary>
    public KernelTrail? Leader => Trails.MaxBy(trail => trail.Best.Signs.Spectral);

    /// <summary>A search whose kernel no camera's path improved on, so that no other path need start from it.</summary>
    public KernelTrail? WithoutRoll { get; set; }

    /// <summary>Whether a camera's path was proposed. A second search for one takes as long, and ends no better.</summary>
    public bool HasCameraPath { get; set; }

    /// <summary>The largest that the user and the picture allow.</summary>
    public KernelWindow Window => WindowUpTo(options.KernelSize ?? LargestKernel);

    public KernelWindow WindowUpTo(int size) => new(Math.Min(size | 1, OptionRules.LargestKernelFor(Pyramid.ShorterSide)));

    public void Dispose() => Trails.ForEach(trail => trail.Search.Dispose());
}
