using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Deblur.Blurs;
using Deblur.Kernels;
using Deblur.Proposals;
using Deblur.Restoration;
using Deblur.Search;
using Deblur.Survey;

namespace Deblur.Training;

/// <summary>
/// Writes what the learned restorer sees of a case, with the blurs that the product's own searches make of it, for recipe/tiles.py. It uses
/// neither the map nor the judge, which depends on the restorer.
/// </summary>
/// <param name="isForDeringer">Whether the tiles are written after the restorer has corrected them, and not before.</param>
internal sealed class TileExamples(bool isForDeringer)
{
    // A blur that varies gives up to so many tiles each way, of this side in pixels.
    private const int VaryingSide = 112, VaryingAcross = 3;

    // The shares of the cases that are restored with their true kernel, and with that kernel polished. The polish ends where a search that
    // succeeds would, in a third of the time. The other cases are searched, and this share of those deeply.
    private const double TrueShare = 0.17, PolishedShare = 0.43, DeepShare = 0.2;

    // The shares of the true kernels that are made wrong, of the searches whose runner-up is written too, of the blurs that are put in the
    // other light, and of the cases with a smoothing other than 1.
    private const double WrongShare = 0.2, RunnerUpShare = 0.35, OtherLightShare = 0.06, SmoothedShare = 0.08;

    // How often training takes a runner-up, against a winner.
    private const float RunnerUpImportance = 0.5f;

    // A search allows this many times the true size, or this many pixels where that is not known.
    private const int SizeAllowance = 3, UnknownSize = 61;

    public void Write(Case @case)
    {
        var random = new Random(@case.Number);
        using var survey = new PictureSurvey(@case.Blurred, RunContext.Alone);
        using var file = new BinaryWriter(new MemoryStream());
        var (least, most) = (Deconvolver.LeastTrainedSmoothing, Deconvolver.MostTrainedSmoothing);
        var smoothing = random.NextDouble() < SmoothedShare ? least * Math.Pow(most / least, random.NextDouble()) : 1;
        foreach (var (rank, blur) in (survey.WhyUnmeasurable() is null ? Blurs(@case, survey, random) : []).Index())
        {
            var light = random.NextDouble() > OtherLightShare ? blur.Light : blur.Light == Light.Linear ? Light.Stored : Light.Linear;
            Write(file, survey, blur.In(light), smoothing, rank == 0 ? 1 : RunnerUpImportance);
        }

        File.WriteAllBytes(@case.Stem + ".tiles", ((MemoryStream)file.BaseStream).ToArray());
    }

    public static Kernel Transposed(Kernel kernel)
    {
        using Plane weights = kernel.ToPlane(), turned = weights.Transposed();
        return turned.Finish();
    }

    private static BlurField[] Blurs(Case @case, PictureSurvey survey, Random random)
    {
        var (run, truth, way) = (RunContext.Alone, @case.Kernel, random.NextDouble());
        if (@case.Part is { } part)
        {
            return survey.Within(part) is { IsTooSmall: false } inside
                ? [Measuring.Of(new Pyramid(inside, run), new UniformBlur(truth!), Light.Auto, run).Blur.Within(part)]
                : [];
        }

        var size = Math.Min(Workbench.LargestKernel, SizeAllowance * truth?.Size ?? UnknownSize);
        using var bench = new Workbench(survey, new DeblurOptions { KernelSize = size }, Stages.All, run);

        // This kind's kernel is wrong on purpose, and a search would mend it.
        if (@case.Kind == "askew")
        {
            return [Measuring.Of(bench.Pyramid, new UniformBlur(truth!), Light.Auto, run).Blur];
        }

        if (truth is not null && way < TrueShare)
        {
            var given = new UniformBlur(random.NextDouble() < WrongShare ? Transposed(truth) : truth);
            return [Measuring.Of(bench.Pyramid, given, Light.Auto, run).Blur];
        }

        var estimates = truth is not null && way < TrueShare + PolishedShare
            ? KernelProposer.From(SearchResult.Of(truth), bench.Window, bench, run)
            : new KernelProposer(isDeep: random.NextDouble() < DeepShare).Propose(bench, run);
        BlurField[] found = [.. estimates.Take(random.NextDouble() < RunnerUpShare ? 2 : 1).Select(estimate => estimate.Blur)];
        var paths = @case.Kind == "turn" ? new CameraProposer(isDeep: false).Propose(bench, run) : null;
        return paths is null ? found : [.. paths.Select(estimate => estimate.Blur), found[0]];
    }

    private void Write(BinaryWriter file, PictureSurvey survey, BlurField blur, double smoothing, float importance)
    {
        var (deconvolver, frame) = (new Deconvolver(survey, blur, smoothing), survey.Picture.Bounds);
        foreach (var kept in blur.ChangePerPixel > 0 ? frame.Grid(VaryingSide, VaryingAcross) : [frame])
        {
            var seen = kept.Grown(Tiling.OverlapFor(blur.Kernel.Size)).Within(frame);
            file.Write(
                deconvolver.InWindow(seen, (restorer, observed) => Tile(restorer, observed, seen, kept, importance), RunContext.Alone));
        }
    }

    private byte[] Tile(LearnedRestorer restorer, TileObservation observed, Region seen, Region kept, float importance)
    {
        using var file = new BinaryWriter(new MemoryStream());
        var (run, kernel) = (RunContext.Alone, restorer.Blur.Kernel);
        var (sharp, clues) = isForDeringer ? restorer.Corrected(observed, observed.Known.Bounds, run) : restorer.Start(observed, run);
        using (sharp)
        using (clues)
        {
            int[] header = [seen.X, seen.Y, seen.Width, seen.Height, kept.X, kept.Y, kept.Width, kept.Height, kernel.Width, kernel.Height];
            Array.ForEach(header, file.Write);
            Array.ForEach([importance, restorer.Blur.Noise, .. clues.Settings], file.Write);
            file.Write(MemoryMarshal.AsBytes(kernel.Weights));
            foreach (var plane in clues.All.Append(observed.Changeable))
            {
                using var inside = plane.Crop(seen with { X = 0, Y = 0 });
                var halves = new Half[inside.Length];
                TensorPrimitives.ConvertToHalf(inside.Values, halves);
                file.Write(MemoryMarshal.AsBytes(halves.AsSpan()));
            }
        }

        return ((MemoryStream)file.BaseStream).ToArray();
    }
}
