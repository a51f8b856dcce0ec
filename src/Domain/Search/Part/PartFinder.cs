using Deblur.Blurs;
using Deblur.Kernels;
using Deblur.Mapping;
using Deblur.Survey;

namespace Deblur.Search;

/// <summary>Outlines the part of one picture that a kernel blurred, from its <see cref="FitMap"/> and the picture's own edges.</summary>
internal sealed class PartFinder : IDisposable
{
    // An outline is drawn in cells of this side, in pixels of the picture's overview.
    private const int CellSide = 4;

    // In log odds: the most that one cell counts, for or against.
    private const float MostOdds = 3;

    // In log odds. Most kernels that the network was asked about in training did not fit, and those that it is asked about here mostly
    // fit somewhere. Where the user has vouched for one, it is removed wherever nothing speaks against it.
    private const float FoundLeaning = 0.1f, VouchedLeaning = 1;

    // In pixels of the map's finest level. The map may call a shorter blur sharp.
    private const int MappedKernel = 9;

    // In cells of the map: how far from sharp detail a flat part is still taken to belong to it.
    private const int SharpReach = 2;

    // In log odds for each cell of its length. A step of this height in brightness between two cells halves it.
    private const float OutlinePrice = 2.5f, GuidingEdge = 0.05f;

    // A piece, or a hole, with less than this share of the whole is dropped. Such specks are soft things, and such holes highlights.
    private const float IslandShare = 0.15f;

    // A vouched blur that leaves out less than this share of the picture is removed everywhere.
    private const double LeastRest = 0.02;

    private readonly PictureSurvey _survey;
    private readonly Plane _prices;

    // How much of each cell no earlier outline has taken.
    private readonly Plane _free;

    public PartFinder(PictureSurvey survey)
    {
        var frame = survey.Picture.Bounds;
        using var brightness = survey.Overview.Brightness(frame, Light.Stored);
        using var small = brightness.Resize(Math.Max(2, brightness.Width / CellSide), Math.Max(2, brightness.Height / CellSide));
        using Plane dx = small.Like(), dy = small.Like();
        Differences.GradientInside(small, dx, dy);
        _survey = survey;
        _prices =
            Plane.From(small.Width, small.Height, (x, y) => OutlinePrice * GuidingEdge / (GuidingEdge + float.Hypot(dx[x, y], dy[x, y])));
        _free = survey.Part?.Over(frame, small.Width, small.Height) ?? Plane.Filled(small.Width, small.Height, 1);
    }

    /// <summary>Where a blur fits that the user has vouched for; null if that is everywhere.</summary>
    public static Coverage? OfVouched(PictureSurvey survey, Kernel kernel, RunContext run)
    {
        using var finder = new PartFinder(survey);
        using var evidence = finder.Evidence(kernel, run);

        // Where the map saw sharp detail, that counts as much against the kernel as the user's word counts for it elsewhere.
        using Plane sharp = survey.WholeCheck.Map.Grid.ToPlane(cell => cell.SharpDetail), nearSharp = sharp.Dilate(SharpReach);
        using var vouched = nearSharp.Resize(evidence.Width, evidence.Height);
        var isMapTelling = survey.WholeCheck.Verdict != BlurVerdict.Blurred
            && kernel.Size >= MappedKernel * MapReader.ShrinkFor(survey.Picture.Bounds);
        vouched.Scale(isMapTelling ? -2 : 0, 1);
        evidence.AddScaled(vouched, VouchedLeaning - FoundLeaning);
        var part = finder.Outline(evidence, run).Part;
        return part.Share < 1 - LeastRest ? part : null;
    }

    /// <summary>What each cell says for a kernel, in log odds.</summary>
    public Plane Evidence(Kernel kernel, RunContext run)
    {
        var evidence = FitMap.Of(_survey, kernel, _free.Width, _free.Height, run);
        evidence.Clamp(-MostOdds, MostOdds);
        evidence.Scale(1, FoundLeaning);
        return evidence;
    }

    /// <summary>The part with the most evidence among the cells that are free, and that evidence for each cell of the picture.</summary>
    public (Coverage Part, double Evidence) Outline(Plane evidence, RunContext run)
    {
        using var pulls = evidence.Clone();
        pulls.AddScaled(_free, 2 * MostOdds);
        pulls.Scale(1, -2 * MostOdds);
        using var labels = Labelling.Solve(pulls, _prices, run);
        for (var side = 0; side < 2; side++)
        {
            DropIslands(labels);
            labels.Scale(-1, 1);
        }

        using var feathered = labels.BoxMean(1);
        feathered.Multiply(_free);
        return (Coverage.Of(_survey.Picture.Bounds, feathered), pulls.Dot(labels) / labels.Length);
    }

    /// <summary>Keeps later outlines out of a part.</summary>
    public void Take(Coverage part)
    {
        using var shares = part.Over(part.Frame, _free.Width, _free.Height);
        _free.AddScaled(shares, -1);
        _free.Clamp(0, 1);
    }

    public void Dispose() => Array.ForEach([_prices, _free], plane => plane.Dispose());

    private static void DropIslands(Plane labels)
    {
        if (labels.Max() > 0)
        {
            labels.DropSpecks(IslandShare);
            labels.Threshold(0);
        }
    }
}
