namespace Deblur.Tests.Mapping;

public class CheckTests
{
    private static readonly Kernel Across = Scenes.Trace(21, t => (2 * t - 1, 0));

    [Theory]
    [InlineData(0.002f)]
    [InlineData(0.04f)]
    public void A_sharp_picture_is_sharp_however_noisy(float noise)
    {
        var check = Check(Photograph.Of(Kernel.Point, 320, 240, noise).Blurred);
        Assert.Equal((BlurVerdict.Sharp, null, 0), (check.Verdict, check.Kind, check.Size));
        Assert.InRange(check.Blurred, 0, 0.1);
    }

    [Theory]
    [InlineData(BlurKind.Defocus, 9, 0.004f)]
    [InlineData(BlurKind.Defocus, 25, 0.004f)]
    [InlineData(BlurKind.Defocus, 13, 0.03f)]
    [InlineData(BlurKind.Motion, 15, 0.004f)]
    [InlineData(BlurKind.Shake, 15, 0.004f)]
    public void A_blur_is_given_its_kind_and_size(BlurKind kind, int size, float noise)
    {
        var kernel = kind switch
        {
            BlurKind.Defocus => Scenes.Disc(size / 2f),
            BlurKind.Motion => Scenes.Trace(size, t => (1.6 * t - 0.8, 1.2 * t - 0.6)),
            _ => Scenes.Hook(size),
        };
        var check = Check(Photograph.Of(kernel, 340, 300, noise).Blurred);
        Assert.Equal((BlurVerdict.Blurred, kind), (check.Verdict, check.Kind));
        Assert.InRange(check.Size, size / 1.5, size * 1.5);
        Assert.InRange(check.Share, 0.9, 1);
    }

    [Theory]
    [InlineData(30)]
    [InlineData(90)]
    [InlineData(150)]
    public void Straight_motion_is_given_its_direction(int degrees)
    {
        var (up, right) = double.SinCosPi(degrees / 180.0);
        var map = Check(Photograph.Of(Scenes.Trace(19, t => ((2 * t - 1) * right, (1 - 2 * t) * up)), 260, 260).Blurred).Map;
        Assert.Equal(degrees, map.Angles.ToArray().Order().ElementAt(map.Angles.Length / 2), 10f);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_map_shows_which_part_is_blurred(bool isSubject)
    {
        var scene = isSubject ? VaryingScenes.Layered(Across, Kernel.Point) : VaryingScenes.Layered(Kernel.Point, Scenes.Disc(6));
        var check = Check(scene.Blurred);
        Assert.Equal((BlurVerdict.PartlyBlurred, isSubject ? BlurKind.Motion : BlurKind.Defocus), (check.Verdict, check.Kind));
        Assert.Equal(isSubject ? 0.26 : 0.74, check.Share, 0.12);
        Assert.Equal(isSubject ? 1 : 0, BlurredShare(VaryingScenes.Subject), 0.1);
        Assert.Equal(isSubject ? 0 : 1, BlurredShare(VaryingScenes.Background), 0.1);

        double BlurredShare(Region region) => check.Map.Sizes.ToArray()
            .Where((_, i) => region.Within(new Region(i % check.Map.Width * 8, i / check.Map.Width * 8, 8, 8)) is { Width: 8, Height: 8 })
            .Average(size => size > 0 ? 1 : 0);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_plain_sky_has_nothing_to_see_and_takes_the_blur_beside_it(bool isBlurred)
    {
        var land = Scenes.Leaves(320, 300, seed: 2);
        var scene = Plane.From(320, 300, (x, y) => y < 140 ? 0.6f + y / 900f : land[x, y]);
        var check = Check(Scenes.ToPicture(Scenes.Blur(scene, isBlurred ? Across : Kernel.Point, 0.004f)));
        Assert.Equal(isBlurred ? BlurVerdict.Blurred : BlurVerdict.Sharp, check.Verdict);

        var sky = (int)(0.37 * check.Map.Height) * check.Map.Width + check.Map.Width / 2;
        Assert.InRange(check.Map.Detail[sky], 0, 0.3);
        Assert.Equal(isBlurred, check.Map.Sizes[sky] > 0);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2000, 3)]
    [InlineData(200, 150)]
    public void A_blank_picture_of_any_size_is_featureless(int width, int height)
    {
        var check = Check(Scenes.ToPicture(Plane.Filled(width, height, 0.5f)));
        Assert.Equal((BlurVerdict.Featureless, null, 0.0), (check.Verdict, check.Kind, check.Share));
        Assert.Equal(check.Map.Width * check.Map.Height, check.Map.Sizes.Length);
    }

    [Fact]
    public void Noise_alone_is_no_blur() =>
        Assert.Null(Check(Scenes.ToPicture(Scenes.Blur(Plane.Filled(200, 150, 0.5f), Kernel.Point, 0.02f))).Kind);

    [Fact]
    public void The_streaks_of_clipped_lamps_do_not_pass_for_sharp_detail() =>
        Assert.Equal(BlurVerdict.Blurred, Check(VaryingScenes.Night(Scenes.Hook(21)).Blurred).Verdict);

    [Fact]
    public void The_outline_of_a_transparent_part_does_not_pass_for_sharp_detail()
    {
        var blurred = Scenes.Channel(Photograph.Of(Scenes.Disc(6), 300, 300).Blurred);
        var alpha = Plane.From(blurred.Width, blurred.Height, (x, y) => float.Hypot(x - 140, y - 140) < 100 ? 1 : 0);
        Assert.Equal(BlurVerdict.Blurred, Check(Scenes.ToPicture(blurred, alpha)).Verdict);
    }

    [Fact]
    public void Neither_colour_nor_a_narrow_range_nor_a_hot_pixel_changes_the_answer()
    {
        var grey = Photograph.Of(Scenes.Hook(17), 280, 260).Blurred;
        var (expected, plane) = (Check(grey), Scenes.Channel(grey));
        var dim = Photograph.Edit(grey, (x, y, value) => (x, y) == (50, 60) ? 1 : 0.1f + value / 64);
        Assert.All([Scenes.ToPicture(plane, plane, plane), dim], picture =>
        {
            var check = Check(picture);
            Assert.Equal((expected.Verdict, expected.Kind), (check.Verdict, check.Kind));
            Assert.Equal(expected.Size, check.Size, 1.0);
        });
    }

    [Fact]
    public void A_large_picture_is_measured_in_its_own_pixels_and_alike_on_any_cores()
    {
        const int Factor = 6;
        var small = Scenes.Channel(Photograph.Of(Scenes.Disc(6), 292, 232).Blurred);
        var large = Scenes.ToPicture(small.Resize(Factor * small.Width, Factor * small.Height));
        var (one, three) = (Deblurrer.Check(large, new CoreBudget(1)), Deblurrer.Check(large, new CoreBudget(3)));
        Assert.InRange(one.Size, 12 * Factor / 1.5, 12 * Factor * 1.5);
        Assert.Equal(one.Blurred, three.Blurred);
        Assert.Equal(one.Map.Sizes, three.Map.Sizes);
    }

    [Fact]
    public void Auto_reports_the_same_check_and_no_other_method_reports_one()
    {
        var picture = Photograph.Of(Scenes.Hook(9), 120, 110).Blurred;
        Assert.Equal(Check(picture).Blurred, Deblurrer.Deblur(picture).Check!.Blurred);
        Assert.Null(Deblurrer.Deblur(picture, new DeblurOptions { Method = "rgtv-gaussian", KernelSize = 5 }).Check);
    }

    [Fact]
    public void A_check_can_be_cancelled() => Assert.Throws<OperationCanceledException>(() =>
        Deblurrer.Check(Photograph.Of(Kernel.Point).Blurred, cancellation: new CancellationToken(canceled: true)));

    private static BlurCheck Check(Picture picture)
    {
        var (check, leaked) = PlaneLedger.Watch(() => Deblurrer.Check(picture));
        Assert.Equal(0, leaked);
        return check;
    }
}
