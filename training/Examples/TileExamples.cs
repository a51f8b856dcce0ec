using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Deblur.Blurs;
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

    // One case in so many is also restored with its true kernel, and with a kernel that is wrong.
    private const int KnownEvery = 3, WrongEvery = 8;

    public static void Write(Case @case)
    {
        using var survey = new PictureSurvey(@case.Blurred, RunContext.Alone);
        using var file = new BinaryWriter(new MemoryStream());
        var options = new DeblurOptions { Blur = @case.Kind == "turn" ? BlurModel.Varying : BlurModel.Uniform };
        if (@case.Kind != "part" && survey.WhyUnmeasurable() is null)
        {
            Write(file, survey, new AutoMethod(Stages.All & ~Stages.DeepSearch).Find(survey, options, RunContext.Alone).Blur);
            if (@case.Kernel is { } truth && @case.Number % KnownEvery == 0)
            {
                var given = @case.Number % WrongEvery < 2 ? Transposed(truth) : truth;
                Write(file, survey, KnownBlur.Assess(survey, new UniformBlur(given), Light.Auto, RunContext.Alone).Blur);
            }
        }

        File.WriteAllBytes(@case.Stem + ".tiles", ((MemoryStream)file.BaseStream).ToArray());
    }

    public static Kernel Transposed(Kernel kernel)
    {
        using Plane weights = kernel.ToPlane(), turned = weights.Transposed();
        return turned.Finish();
    }

    private static void Write(BinaryWriter file, PictureSurvey survey, BlurField blur)
    {
        var (restorer, frame) = (new Restorer(survey, blur), survey.Picture.Bounds);
        foreach (var kept in blur.ChangePerPixel > 0 ? frame.Grid(VaryingSide, VaryingAcross) : [frame])
        {
            var seen = kept.Grown(Tiling.OverlapFor(blur.Kernel.Size)).Within(frame);
            var kernel = restorer.KernelIn(seen);
            using var clues = restorer.Try(seen, RunContext.Alone);
            int[] header = [seen.X, seen.Y, seen.Width, seen.Height, kept.X, kept.Y, kept.Width, kept.Height, kernel.Width, kernel.Height];
            Array.ForEach(header, file.Write);
            file.Write(restorer.Noise);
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
