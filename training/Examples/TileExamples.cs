using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Deblur.Blurs;
using Deblur.Decision;
using Deblur.Kernels;
using Deblur.Methods;
using Deblur.Methods.Auto;
using Deblur.Restoration;
using Deblur.Search;
using Deblur.Survey;

namespace Deblur.Training;

/// <summary>Writes what the networks see of a case's restored tiles, for recipe/tiles.py.</summary>
internal static class TileExamples
{
    private const int VaryingSide = 112, VaryingAcross = 3;

    // One case in so many is restored with its true kernel, or now and then with a wrong one, which saves the search.
    private const int KnownEvery = 4, WrongEvery = 20;

    // The critic also judges what is not chosen: a guess that lost, or the right blur in the wrong light.
    private const int OtherLightEvery = 5, LoserEvery = 2;

    // For the finish, one case in so many gets the whole search. The others start from the true kernel, and so end where a search that
    // succeeds would, in a third of the time.
    private const int SearchedEvery = 5;

    public static void WriteForFinish(Case @case)
    {
        using var survey = new PictureSurvey(@case.Blurred, RunContext.Alone);
        using var file = new BinaryWriter(new MemoryStream());
        if (survey.WhyUnmeasurable() is null)
        {
            var blur = @case.Kernel is { } truth && @case.Number % SearchedEvery > 0 && @case.Number % KnownEvery > 0
                ? Polished(truth, survey)
                : Blurs(@case, survey).Chosen;
            Write(file, survey, blur, isChosen: true);
        }

        File.WriteAllBytes(@case.Stem + ".tiles", ((MemoryStream)file.BaseStream).ToArray());
    }

    public static void WriteForCritic(Case @case)
    {
        using var survey = new PictureSurvey(@case.Blurred, RunContext.Alone);
        using var file = new BinaryWriter(new MemoryStream());
        if (@case.Kind != "part" && survey.WhyUnmeasurable() is null)
        {
            var (chosen, losers) = Blurs(@case, survey);
            Write(file, survey, chosen, isChosen: true);
            if (@case.Number % OtherLightEvery == 1)
            {
                Write(file, survey, chosen.In(chosen.Light == Light.Linear ? Light.Stored : Light.Linear), isChosen: false);
            }
            else if (losers.Length > 0 && @case.Number / OtherLightEvery % LoserEvery == 0)
            {
                Write(file, survey, losers[@case.Number % losers.Length], isChosen: false);
            }
        }

        File.WriteAllBytes(@case.Stem + ".tiles", ((MemoryStream)file.BaseStream).ToArray());
    }

    public static Kernel Transposed(Kernel kernel)
    {
        using Plane weights = kernel.ToPlane(), turned = weights.Transposed();
        return turned.Finish();
    }

    private static BlurField Polished(Kernel truth, PictureSurvey survey)
    {
        var pyramid = new Pyramid(survey, RunContext.Alone);
        var pass = new KernelPass(pyramid, new KernelWindow(OptionRules.LargestKernelFor(pyramid.ShorterSide)), Light.Auto, Stages.All);
        using var found = new SearchResult(truth.ToPlane(), 1, null) { Leaders = new Dictionary<int, Kernel>(), Retraces = false };
        found.Kernel.DropFaint(KernelFit.FaintShare);
        return pass.Finalists(found, RunContext.Alone).First().Blur;
    }

    private static (BlurField Chosen, BlurField[] Losers) Blurs(Case @case, PictureSurvey survey)
    {
        if (@case.Kernel is { } truth && @case.Number % KnownEvery == 0)
        {
            var given = new UniformBlur(@case.Number % WrongEvery == 0 ? Transposed(truth) : truth);
            return (KnownBlur.Assess(survey, given, Light.Auto, RunContext.Alone).Blur, []);
        }

        List<BlurField> weighed = [];
        var auto = new AutoMethod(model: (estimate, features) =>
        {
            weighed.Add(estimate.Blur);
            return Forecaster.ByTraining(features);
        });
        var options = new DeblurOptions { Blur = @case.Kind == "turn" ? BlurModel.Varying : BlurModel.Uniform };
        var chosen = auto.Find(survey, options, RunContext.Alone).Blur;
        return (chosen, [.. weighed.Where(blur => blur != chosen && blur.Part is null)]);
    }

    private static void Write(BinaryWriter file, PictureSurvey survey, BlurField blur, bool isChosen)
    {
        var (restorer, frame) = (new Restorer(survey, blur), survey.Picture.Bounds);
        foreach (var kept in blur.ChangePerPixel > 0 ? frame.Grid(VaryingSide, VaryingAcross) : [frame])
        {
            var seen = kept.Grown(Tiling.OverlapFor(blur.Kernel.Size)).Within(frame);
            var kernel = restorer.KernelIn(seen);
            using var clues = restorer.Try(seen, RunContext.Alone);
            int[] header = [seen.X, seen.Y, seen.Width, seen.Height, kept.X, kept.Y, kept.Width, kept.Height, kernel.Width, kernel.Height];
            Array.ForEach(header, file.Write);
            Array.ForEach([isChosen ? 1 : 0, restorer.Noise, .. clues.Setting], file.Write);
            file.Write(MemoryMarshal.AsBytes(kernel.Weights));
            foreach (var plane in clues.All)
            {
                using var inside = plane.Crop(seen with { X = 0, Y = 0 });
                var halves = new Half[inside.Length];
                TensorPrimitives.ConvertToHalf(inside.Values, halves);
                file.Write(MemoryMarshal.AsBytes(halves.AsSpan()));
            }
        }
    }
}
