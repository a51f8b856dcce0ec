using Deblur.Blurs;
using Deblur.Restoration;
using Deblur.Survey;
using static Deblur.Tests.VaryingScenes;

namespace Deblur.Tests.Methods.Auto;

public class FocusTests
{
    private static readonly Photograph Missed = Layered(Scenes.Disc(6), Scenes.Disc(2.5f));
    private static readonly Photograph BackFocused = Layered(Scenes.Disc(5), Kernel.Point);

    [Fact]
    public void Where_nothing_is_in_focus_each_depth_is_restored_with_its_own_disc()
    {
        var result = Photograph.WithoutLeaks(Missed.Blurred);
        Assert.Equal((Outcome.Deblurred, FieldKind.Layers, KernelKind.Defocus), (result.Outcome, result.Field!.Kind, result.Kernel!.Kind));
        Assert.InRange(Missed.Gain(result.Picture, Subject), 2, 40);
        Assert.InRange(Missed.Gain(result.Picture, Background), 2, 40);
        Assert.InRange(result.Field.KernelAt(Width / 2, Height / 2).Width, 11, 15);
        Assert.InRange(result.Field.KernelAt(30, Height / 2).Width, 5, 9);

        var again = Photograph.WithoutLeaks(Missed.Blurred, new DeblurOptions { Field = result.Field, Cores = new CoreBudget(3) });
        Assert.Equal(result.Picture.Samples.Span, again.Picture.Samples.Span);
        Assert.InRange(Missed.Gain(With(new() { Field = result.Field, Finish = Finish.Plain }), Whole), 0.3, 40);

        // More smoothing leaves less of the finest detail.
        Assert.True(Roughness(With(new() { Field = result.Field, Smoothing = 4 })) < 0.9 * Roughness(result.Picture));

        static Picture With(DeblurOptions options) => Photograph.WithoutLeaks(Missed.Blurred, options).Picture;

        static double Roughness(Picture picture) => Deblur.Survey.NoiseLevel.Of(Scenes.Channel(picture));
    }

    [Fact]
    public void A_soft_part_beside_a_sharp_one_is_taken_as_meant_and_the_notice_says_how_to_mend_it()
    {
        var result = Photograph.WithoutLeaks(BackFocused.Blurred);
        Assert.Same(BackFocused.Blurred, result.Picture);
        Assert.Equal("soft_part", Assert.Single(result.Notices).Code);
        Assert.Equal(["focusAt", "focus"], result.Notices[0].Try);
    }

    [Fact]
    public void Focus_keep_leaves_even_a_picture_that_is_soft_all_over() =>
        Assert.Same(Missed.Blurred, Photograph.WithoutLeaks(Missed.Blurred, new DeblurOptions { Focus = Focus.Keep }).Picture);

    [Theory]
    [InlineData("all")]
    [InlineData("point")]
    [InlineData("region")]
    [InlineData("spilt paint")]
    public void The_user_can_have_the_soft_part_made_sharp_and_the_rest_kept(string way)
    {
        var result = Photograph.WithoutLeaks(BackFocused.Blurred, way switch
        {
            "all" => new() { Focus = Focus.All },
            "point" => new() { FocusAt = new PicturePoint(230, 130) },
            "region" => new() { Region = Subject.Grown(50) },
            _ => new() { Mask = Scenes.ToPicture(Plane.From(Width, Height, (x, _) => x > 20 ? 1 : 0)) },
        });
        Assert.InRange(BackFocused.Gain(result.Picture, Subject), 2.5, 40);
        Assert.InRange(BackFocused.Gain(result.Picture, Whole), 1.5, 40);
        AssertUntouched(BackFocused.Blurred, result.Picture, Background);
    }

    [Fact]
    public void The_radius_at_the_edge_of_a_region_is_that_which_the_whole_picture_shows_there()
    {
        var region = Subject.Grown(-15);
        using var survey = new PictureSurvey(BackFocused.Blurred, RunContext.Alone);
        using Plane apart = StepsIn(survey.Within(region)), expected = StepsIn(survey);
        apart.AddScaled(expected, -1);
        Assert.InRange(DefocusBlur.LastStep * Math.Sqrt(apart.Dot(apart) / apart.Length), 0, 0.25);

        Plane StepsIn(PictureSurvey read) => FocusReader.Read(read, RunContext.Alone).Blur.Steps.Over(region);
    }

    [Fact]
    public void Pointing_at_one_of_two_blurs_keeps_the_other()
    {
        var photograph = Layered(Scenes.Horizontal(17), Scenes.Disc(3));
        var result = Photograph.WithoutLeaks(photograph.Blurred, new DeblurOptions { FocusAt = new PicturePoint(200, 150) }).Picture;
        Assert.InRange(photograph.Gain(result, Subject), 3, 40);
        AssertUntouched(photograph.Blurred, result, Background with { Width = 50 });
    }

    [Fact]
    public void Pointing_at_something_sharp_changes_nothing_and_pointing_outside_is_refused()
    {
        var result = Photograph.WithoutLeaks(BackFocused.Blurred, new DeblurOptions { FocusAt = new PicturePoint(20, 20) });
        Assert.Equal((Outcome.AlreadySharp, BackFocused.Blurred), (result.Outcome, result.Picture));

        var outside = new DeblurOptions { FocusAt = new PicturePoint(Width, 0) };
        Assert.Contains("outside", Assert.Throws<DeblurException>(() => Deblurrer.Deblur(BackFocused.Blurred, outside)).Message);
    }

    [Fact]
    public void No_colour_gets_worse_where_each_has_a_disc_of_its_own()
    {
        var scene = Scenes.Leaves(300, 260, seed: 2);
        Plane[] sharp = [.. Enumerable.Range(0, 3).Select(colour => scene.Scaled(0.9f - 0.1f * colour, 0.05f))];
        Kernel[] discs = [Scenes.Disc(2.5f), Scenes.Disc(3.5f), Scenes.Disc(4.5f)];
        var photograph = new Photograph(
            Scenes.ToPicture([.. sharp.Zip(discs, (plane, disc) => Smear(plane, disc))]), Scenes.ToPicture(sharp), Kernel.Point);
        var result = Photograph.WithoutLeaks(photograph.Blurred).Picture;
        Assert.All([0, 1, 2], colour => Assert.InRange(photograph.Gain(result, result.Bounds.Grown(-8), colour), 0.5, 40));
    }
}
