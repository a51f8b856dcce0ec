using System.Numerics;
using Deblur.Blurs;

namespace Deblur.Tests.Methods.Auto;

public class CameraTests
{
    private static readonly Photograph Turned = VaryingScenes.Turned();
    private static readonly DeblurOptions LongLens = new() { FocalLength = 200 };
    private static readonly Region[] Corners = [new(10, 10, 90, 70), new(300, 10, 90, 70), new(10, 220, 90, 70), new(300, 220, 90, 70)];

    [Fact]
    public void A_turning_camera_is_undone_into_the_corners_and_its_field_reproduces_the_result_on_any_cores()
    {
        var result = Photograph.WithoutLeaks(Turned.Blurred, LongLens with { Cores = new CoreBudget(3) });
        Assert.Equal((Outcome.Deblurred, FieldKind.Camera), (result.Outcome, result.Field!.Kind));
        Assert.InRange(Turned.Gain(result.Picture, VaryingScenes.Whole), 4, 40);
        Assert.All(Corners, corner => Assert.InRange(Turned.Gain(result.Picture, corner), 2, 40));

        var again = Photograph.WithoutLeaks(Turned.Blurred, new DeblurOptions { Field = result.Field, Cores = new CoreBudget(1) });
        Assert.Equal(result.Picture.Samples.Span, again.Picture.Samples.Span);
        Assert.InRange(again.Confidence, 0.65, 1);
    }

    [Fact]
    public void One_kernel_can_be_asked_for() =>
        Assert.Equal(
            FieldKind.Uniform, Photograph.WithoutLeaks(Turned.Blurred, new DeblurOptions { Blur = BlurModel.Uniform, Always = true })
                .Field!.Kind);

    [Fact]
    public void A_published_method_does_better_in_parts()
    {
        var options = LongLens with { Method = "rgtv", KernelSize = 21, Light = Light.Stored };
        DeblurResult whole = Turned.Deblur(options), inParts = Turned.Deblur(options with { Blur = BlurModel.Varying });
        Assert.Equal((FieldKind.Uniform, FieldKind.Camera), (whole.Field!.Kind, inParts.Field!.Kind));
        Assert.InRange(inParts.Metrics.Isnr!.Value, Math.Max(1, whole.Metrics.Isnr!.Value + 0.5), 40);
    }

    [Fact]
    public void Roll_streaks_round_the_centre_and_a_wide_lens_stretches_the_corners()
    {
        var roll = new CameraBlur(Lens.Of(801, 601, 28), [new Pose(0, 0, -5, 0.5f), new Pose(0, 0, 5, 0.5f)]);
        Assert.True(roll.Kernel.IsPoint);
        Assert.Equal(0.5, roll.KernelAt(800, 300) is var side ? side[side.Width / 2, side.Height / 2 + 4] : 0, 0.01);

        Assert.InRange(YawAtTheEdge(24) / YawAtTheEdge(300), 1.4, 1.6);

        static float YawAtTheEdge(double millimetres) => new Pose(1, 0, 0, 1).Shift(Lens.Of(801, 601, millimetres).MotionAt(800, 300)).X;
    }

    [Fact]
    public void Gathering_is_the_adjoint_of_projecting()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 20; trial++)
        {
            var shifts = Enumerable.Range(0, 30).Select(_ => trial * new Vector2(random.NextSingle() - 0.5f, random.NextSingle() - 0.5f))
                .ToArray();
            float[] weights = Array.ConvertAll(shifts, _ => random.NextSingle()), gathered = new float[shifts.Length];
            var projection = new PoseProjection(shifts);
            var other = Scenes.Noise(projection.Width, projection.Height, trial);
            projection.Gather(other, 1, gathered);
            Assert.Equal(weights.Sum(), projection.KernelOf(weights).Sum(), 1e-3);
            Assert.Equal(projection.KernelOf(weights).Dot(other), weights.Zip(gathered, (a, b) => a * b).Sum(), 1e-3);
        }
    }
}
