using Deblur.Blurs;
using Deblur.Decision;
using Deblur.Evidence;
using Deblur.Kernels;
using Deblur.Methods.Auto;
using Deblur.Proposals;
using Deblur.Search;
using Deblur.Survey;

namespace Deblur.Tests.Methods.Auto;

public class StageTests
{
    private static readonly Kernel Hook = Scenes.Hook(21);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_true_kernel_tells_its_light(int seed)
    {
        Assert.Equal(Light.Linear, LightOf(Photograph.FromCamera(Hook, seed: seed)));
        Assert.Equal(Light.Stored, LightOf(Photograph.Of(Hook, 280, 280, noise: 0.01f, seed)));
    }

    [Fact]
    public void A_kernel_with_a_direction_is_told_from_its_mirror_image()
    {
        var bow = Scenes.Trace(21, t => (0.9 * Math.Sin(2 * Math.PI * t), 0.9 * Math.Sin(4 * Math.PI * t)));
        Assert.InRange(SignsOf(bow).Handedness, -0.025, 0.025);
        Assert.InRange(SignsOf(Hook).Handedness, 0.05, 10);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(64)]
    public void The_rounding_of_a_narrower_range_does_not_change_the_gain(int divisor)
    {
        var full = Photograph.Of(Scenes.Hook(15), 256, 256, noise: 0.005f, seed: 2);
        var narrow = full with { Blurred = Divided(full.Blurred), Sharp = Divided(full.Sharp) };
        var gain = full.Deblur().Metrics.Isnr!.Value;
        Assert.InRange(gain, 5, 40);
        Assert.Equal(gain, narrow.Deblur().Metrics.Isnr!.Value, 0.3);

        Picture Divided(Picture picture) => Photograph.Edit(picture, (_, _, value) => value / divisor);
    }

    [Fact]
    public void A_picture_that_is_softer_in_most_places_gets_a_Gaussian_for_its_sharpest_part_and_one_for_the_whole()
    {
        var scene = Scenes.Leaves(400, 400, seed: 5);
        Plane near = Scenes.Blur(scene, Gaussian(1.2), 0.003f), far = Scenes.Blur(scene, Gaussian(2.6), 0.003f);
        var picture = Scenes.ToPicture(Plane.From(far.Width, far.Height, (x, y) => x < 130 && y < 130 ? near[x, y] : far[x, y]));
        using var survey = new PictureSurvey(picture, RunContext.Alone);
        using var bench = new Workbench(survey, new DeblurOptions(), Stages.All, RunContext.Alone);

        var widths = new KernelProposer(isDeep: false).Propose(bench, RunContext.Alone)
            .Where(estimate => estimate.Blur.Kernel.Kind == KernelKind.Gaussian)
            .Select(estimate => KernelShapes.SigmaWith(KernelMoments.Of(estimate.Blur.Kernel.ToPlane())))
            .ToArray();

        Assert.Contains(widths, sigma => sigma is > 1 and < 1.7);
        Assert.Contains(widths, sigma => sigma is > 1.9 and < 2.8);

        static Kernel Gaussian(double sigma) => BlurShape.Gaussian(sigma).ToKernel();
    }

    [Theory]
    [InlineData(Focus.Auto, 0.6, Outcome.Uncertain)]
    [InlineData(Focus.All, 0.6, Outcome.Uncertain)]
    [InlineData(Focus.All, 0.7, Outcome.Deblurred)]
    public void A_defocus_needs_the_same_confidence_whether_or_not_the_user_asks_for_it(Focus focus, double confidence, Outcome outcome)
    {
        using var survey = new PictureSurvey(Photograph.Of(Scenes.Disc(4)).Blurred, RunContext.Alone);
        var auto = new AutoMethod(Stages.Defocus, (_, _) => new Forecast(Gain: 1, confidence, Improvable: 0));
        Assert.Equal(outcome, auto.Find(survey, new DeblurOptions { Focus = focus }, RunContext.Alone).Advice);
    }

    [Theory]
    [InlineData(0.9, 0.4, false)]
    [InlineData(0.9, 0.6, true)]
    [InlineData(0.5, 0.1, true)]
    public void Things_that_moved_are_sought_only_while_a_better_blur_is_likely(double confidence, double improvable, bool areSought)
    {
        var photograph = VaryingScenes.Layered(Scenes.Horizontal(17), Scenes.Vertical(11));
        using var survey = new PictureSurvey(photograph.Blurred, RunContext.Alone);
        var hasPart = false;
        var auto = new AutoMethod(Stages.Search | Stages.Part, (estimate, _) =>
        {
            hasPart |= estimate.Blur.Layers[0].Part is not null;
            return new Forecast(Gain: 1, confidence, improvable);
        });
        auto.Find(survey, new DeblurOptions(), RunContext.Alone);
        Assert.Equal(areSought, hasPart);
    }

    [Theory]
    [InlineData(true, BlurModel.Auto, true)]
    [InlineData(false, BlurModel.Auto, false)]
    [InlineData(false, BlurModel.Varying, true)]
    public void No_camera_path_is_sought_beside_a_large_sharp_part_unless_asked_for(bool isAllBlurred, BlurModel model, bool isSought)
    {
        var options = new DeblurOptions { Blur = model };
        using var survey = new PictureSurvey(VaryingScenes.Layered(Hook, isAllBlurred ? Hook : Kernel.Point).Blurred, RunContext.Alone);
        using var bench = new Workbench(survey, options, Stages.All, RunContext.Alone);
        Assert.Equal(isSought, new Intent(bench, options).Wants(Stages.Camera));
    }

    [Theory]
    [InlineData(7, 7, false)]
    [InlineData(3, 7, true)]
    public void The_judge_is_told_whether_a_kernel_is_only_one_of_several_depths(float near, float far, bool hasSeveralDepths)
    {
        using var survey = new PictureSurvey(VaryingScenes.Layered(Scenes.Disc(near), Scenes.Disc(far)).Blurred, RunContext.Alone);
        using var bench = new Workbench(survey, new DeblurOptions(), Stages.All, RunContext.Alone);
        var signs = new KernelProposer(isDeep: false).Propose(bench, RunContext.Alone).First().Signs;
        Assert.Equal((hasSeveralDepths, !hasSeveralDepths), (signs.DiscSpread > 1, signs.DiscLikeness > 0.8));
    }

    [Theory]
    [InlineData(7, 7, true)]
    [InlineData(3, 7, false)]
    [InlineData(6, 2.5f, false)]
    public void One_disc_is_allowed_only_where_the_radius_is_even_and_a_path_always(float near, float far, bool isDiscAllowed)
    {
        var options = new DeblurOptions();
        using var survey = new PictureSurvey(VaryingScenes.Layered(Scenes.Disc(near), Scenes.Disc(far)).Blurred, RunContext.Alone);
        using var bench = new Workbench(survey, options, Stages.All, RunContext.Alone);
        var intent = new Intent(bench, options);
        Assert.Equal(isDiscAllowed, intent.Allows(new UniformBlur(bench.Focus.Blur.Kernel)));
        Assert.True(intent.Allows(new UniformBlur(Hook)));
    }

    [Fact]
    public void A_free_kernel_that_resembles_a_wide_disc_of_a_varying_defocus_is_not_allowed()
    {
        var options = new DeblurOptions();
        using var survey = new PictureSurvey(VaryingScenes.Layered(Scenes.Disc(3), Scenes.Disc(7)).Blurred, RunContext.Alone);
        using var bench = new Workbench(survey, options, Stages.All, RunContext.Alone);
        var disc = bench.Focus.Blur.Kernel;
        var lopsided = Plane.From(disc.Width, disc.Height, (x, y) => disc[x, y] * (x < y ? 1 : 0.2f)).Finish();
        Assert.NotEqual(KernelKind.Defocus, lopsided.Kind);
        Assert.False(new Intent(bench, options).Allows(new UniformBlur(lopsided)));
    }

    [Theory]
    [InlineData(Focus.Auto, true)]
    [InlineData(Focus.All, false)]
    public void Where_the_radius_varies_one_kernel_is_still_sought_unless_the_user_asks_for_focus(Focus focus, bool isSought)
    {
        var options = new DeblurOptions { Focus = focus };
        using var survey = new PictureSurvey(VaryingScenes.Layered(Scenes.Disc(3), Scenes.Disc(7)).Blurred, RunContext.Alone);
        using var bench = new Workbench(survey, options, Stages.All, RunContext.Alone);
        Assert.Equal(isSought, new Intent(bench, options).Wants(Stages.Search));
    }

    [Theory]
    [InlineData(3.5f)]
    [InlineData(7)]
    public void A_disc_of_the_right_radius_is_proposed_when_the_search_has_ended_at_a_Gaussian(float radius)
    {
        using var survey = new PictureSurvey(Photograph.Of(Scenes.Disc(radius), 280, 280).Blurred, RunContext.Alone);
        using var bench = new Workbench(survey, new DeblurOptions(), Stages.All, RunContext.Alone);
        Assert.Empty(new DiscProposer().Propose(bench, RunContext.Alone));

        var blob = BlurShape.Gaussian(1.5).ToKernel();
        bench.Trails.Add(new KernelTrail(SearchResult.Of(blob), new Estimate(blob, Light.Stored, new Signs(0.1, 0, 1))));
        using var disc = Assert.Single(new DiscProposer().Propose(bench, RunContext.Alone)).Blur.Kernel.ToPlane();
        Assert.InRange(KernelShapes.RadiusWith(KernelMoments.Of(disc)) / radius, 0.93, 1.07);
    }

    [Theory]
    [InlineData(KernelKind.Shake, true)]
    [InlineData(KernelKind.Defocus, false)]
    [InlineData(KernelKind.Gaussian, false)]
    public void Only_a_path_is_also_proposed_in_linear_light(KernelKind kind, bool isProposed)
    {
        var kernel = kind == KernelKind.Shake ? Hook : kind == KernelKind.Defocus ? Scenes.Disc(4) : BlurShape.Gaussian(2).ToKernel();
        var others = OtherLightProposer.For(new Estimate(kernel, Light.Stored, default), new DeblurOptions());
        Assert.Equal(isProposed, others.Any(other => other.Blur.Light == Light.Linear));
    }

    private static Light LightOf(Photograph photograph)
    {
        using var survey = new PictureSurvey(photograph.Blurred, RunContext.Alone);
        using var kernel = photograph.Kernel.ToPlane();
        return LightTest.Decide(new Pyramid(survey, RunContext.Alone), kernel, 1, RunContext.Alone);
    }

    private static Signs SignsOf(Kernel kernel)
    {
        using var survey = new PictureSurvey(Photograph.Of(kernel, 280, 280).Blurred, RunContext.Alone);
        using var view = new Pyramid(survey, RunContext.Alone).CloseView(1, Light.Stored, kernel.Width);
        using var scorer = new KernelScorer(view, RunContext.Alone);
        using var scored = new ScoredKernel(kernel.ToPlane(), scorer);
        return Signs.Of(scored);
    }
}
