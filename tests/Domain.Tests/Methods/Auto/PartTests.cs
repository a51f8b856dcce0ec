using Deblur.Blurs;
using static Deblur.Tests.VaryingScenes;

namespace Deblur.Tests.Methods.Auto;

public class PartTests
{
    private static readonly Kernel Line = Scenes.Trace(17, t => (1.8 * t - 0.9, 0.3 - 0.6 * t));
    private static readonly Photograph Moving = Layered(Line, Kernel.Point), Followed = Layered(Kernel.Point, Line);
    private static readonly DeblurOptions Known = new() { Kernel = Line, Light = Light.Stored };

    [Fact]
    public void A_moving_subject_is_restored_and_its_background_kept()
    {
        var result = Photograph.WithoutLeaks(Moving.Blurred);
        Assert.Equal((FieldKind.Local, KernelKind.Line), (result.Field!.Kind, result.Kernel!.Kind));
        Assert.InRange(Moving.Gain(result.Picture, Subject), 4, 40);
        Assert.InRange(Moving.Gain(result.Picture, Whole), 2, 40);
        AssertUntouched(Moving.Blurred, result.Picture, Background);
        Assert.True(result.Field.KernelAt(5, 5).IsPoint);
        Assert.Equal("partly_restored", Assert.Single(result.Notices).Code);

        var again = Photograph.WithoutLeaks(Moving.Blurred, new DeblurOptions { Field = result.Field });
        Assert.Equal(result.Picture.Samples.Span, again.Picture.Samples.Span);
    }

    [Fact]
    public void Two_things_that_move_each_get_their_own_line_and_the_rest_is_kept()
    {
        var crowd = Crowd(Line, Scenes.Trace(13, t => (0.6 * t - 0.3, 1.8 * t - 0.9)));
        var result = Photograph.WithoutLeaks(crowd.Blurred);
        Assert.Equal((FieldKind.Layers, 2), (result.Field!.Kind, result.Field.Layers.Count));
        Assert.All([Left, Right], thing => Assert.InRange(crowd.Gain(result.Picture, thing), 4, 40));
        AssertUntouched(crowd.Blurred, result.Picture, new Region(0, 220, Width, Height - 220));
        Assert.True(result.Field.KernelAt(95, 100) is { Width: > 12, Height: < 12 }
            && result.Field.KernelAt(305, 100) is { Width: < 10, Height: > 10 });

        var again = Photograph.WithoutLeaks(crowd.Blurred, new DeblurOptions { Field = result.Field, Cores = new CoreBudget(3) });
        Assert.Equal(result.Picture.Samples.Span, again.Picture.Samples.Span);
    }

    [Fact]
    public void Paint_that_spills_onto_a_sharp_background_does_it_no_harm()
    {
        var mask = Scenes.ToPicture(Plane.From(Width, Height, (x, _) => x > 30 ? 1 : 0));
        var result = Photograph.WithoutLeaks(Moving.Blurred, new DeblurOptions { Mask = mask }).Picture;
        Assert.InRange(Moving.Gain(result, Subject), 4, 40);
        AssertUntouched(Moving.Blurred, result, Background);
    }

    [Fact]
    public void A_known_blur_that_fits_nowhere_under_the_paint_says_that_nothing_changed()
    {
        var sharp = Photograph.Of(Kernel.Point, Width, Height).Blurred;
        var mask = Scenes.ToPicture(Plane.From(Width, Height, (x, _) => x > 30 ? 1 : 0));
        var options = new DeblurOptions { Mask = mask, Kernel = Scenes.Hook(15) };
        var result = Photograph.WithoutLeaks(sharp, options);
        Assert.Equal(sharp.Samples.Span, result.Picture.Samples.Span);
        Assert.Equal("nothing_removed", Assert.Single(result.Notices).Code);
        Assert.DoesNotContain(
            Photograph.WithoutLeaks(sharp, options with { Restore = RestoreScope.All }).Notices, one => one.Code == "nothing_removed");
    }

    [Fact]
    public void A_streaked_background_is_restored_with_a_warning_and_its_subject_kept()
    {
        var result = Photograph.WithoutLeaks(Followed.Blurred);
        Assert.InRange(Followed.Gain(result.Picture, Background), 3, 40);
        AssertUntouched(Followed.Blurred, result.Picture, Subject);
        Assert.Contains("background was streaked", Assert.Single(result.Warnings));
    }

    [Fact]
    public void A_region_does_not_damage_what_its_blur_does_not_fit_unless_told_to()
    {
        var options = new DeblurOptions { Region = Subject };
        var result = Photograph.WithoutLeaks(Moving.Blurred, options).Picture;
        Assert.InRange(Moving.Gain(result, Subject), 3, 40);
        AssertUntouched(Moving.Blurred, result, Background);

        var everywhere = Photograph.WithoutLeaks(Moving.Blurred, options with { Restore = RestoreScope.All });
        Assert.Equal(FieldKind.Uniform, everywhere.Field!.Kind);
        Assert.InRange(Moving.Gain(everywhere.Picture, Background), -80, -10);
    }

    [Fact]
    public void Restoring_can_be_confined_to_the_region()
    {
        var result = Photograph.WithoutLeaks(Moving.Blurred, Known with { Region = Subject, Restore = RestoreScope.Region }).Picture;
        Assert.InRange(Moving.Gain(result, Subject), 3, 40);
        AssertUntouched(Moving.Blurred, result, Whole with { Width = Subject.X });
        AssertUntouched(Moving.Blurred, result, Whole with { Y = Subject.Y + Subject.Height });
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void A_mask_of_any_size_says_where_to_measure_and_what_to_keep(int shrink)
    {
        var mask = Scenes.ToPicture(Plane.From(Width / shrink, Height / shrink, (x, _) => x * shrink < 88 ? 1 : 0));
        var result = Photograph.WithoutLeaks(Followed.Blurred, new DeblurOptions { Mask = mask });
        Assert.InRange(Followed.Gain(result.Picture, Background), 2, 40);
        AssertUntouched(Followed.Blurred, result.Picture, Whole with { X = 88 + shrink / 2 });

        var again = Photograph.WithoutLeaks(Followed.Blurred, new DeblurOptions { Mask = mask, Field = result.Field });
        Assert.Equal(result.Picture.Samples.Span, again.Picture.Samples.Span);
    }

    [Fact]
    public void A_black_mask_changes_nothing()
    {
        var mask = Scenes.ToPicture(Plane.Zeros(40, 30));
        var result = Photograph.WithoutLeaks(Moving.Blurred, new DeblurOptions { Mask = mask });
        Assert.Equal(Outcome.Uncertain, result.Outcome);
        Assert.Contains("mask", Assert.Single(result.Warnings));
        AssertUntouched(Moving.Blurred, Photograph.WithoutLeaks(Moving.Blurred, Known with { Mask = mask }).Picture, Whole);
    }

    [Fact]
    public void Options_that_cannot_be_met_are_refused()
    {
        Assert.Equal("invalid_value", Refusal(new DeblurOptions { Restore = RestoreScope.Region }));
        Assert.Equal("mask_shape_mismatch", Refusal(new DeblurOptions { Mask = Scenes.ToPicture(Plane.Zeros(30, 40)) }));
        Assert.Equal(
            "field_size_mismatch", Refusal(new DeblurOptions { Field = new CameraBlur(Lens.Of(300, 400, null), [new Pose(0, 0, 1, 1)]) }));

        static string Refusal(DeblurOptions options) =>
            Assert.Throws<DeblurException>(() => Photograph.WithoutLeaks(Moving.Blurred, options)).Code;
    }
}
