using Deblur.Survey;

namespace Deblur.Tests.Methods.Auto;

public class OverlayTests
{
    // Sharp photographs have a fine detail of 0.12 to 0.35, and plain drawn shapes 0.09.
    private const double LeastFineDetail = 0.075;

    private static readonly Photograph Shaken = Photograph.Of(Scenes.Hook(17), 300, 260);

    [Theory]
    [InlineData(1f, 0f, false)]
    [InlineData(0.9f, 0f, true)]
    [InlineData(0.6f, 0.4f, true)]
    public void A_date_stamp_or_a_watermark_stays_and_the_photograph_is_restored(float ink, float shining, bool known)
    {
        var stamped = Photograph.Edit(Shaken.Blurred, (x, y, value) => InLetter(x - 150, y - 200) ? ink + shining * value : value);
        var result = Photograph.WithoutLeaks(stamped, new DeblurOptions { Kernel = known ? Shaken.Kernel : null }).Picture;
        Assert.InRange(Shaken.Gain(result, new Region(10, 10, 260, 160)), 5, 40);
        Plane before = Scenes.Channel(stamped), after = Scenes.Channel(result);
        var letters = Enumerable.Range(0, before.Length).Where(i => InLetter(i % before.Width - 150, i / before.Width - 200));
        Assert.InRange(letters.Average(i => Math.Abs(after.Values[i] - before.Values[i])), 0, 0.01);
    }

    [Theory]
    [InlineData(0.96f)]
    [InlineData(0.05f)]
    public void The_photograph_in_a_screenshot_is_restored_and_the_page_kept(float page)
    {
        var photo = Shaken.Blurred.Bounds with { X = 20, Y = 130 };
        var screen = Plane.From(photo.Width + 40, photo.Height + 260, (x, y) => InLetter(x - 30, y % 40 - 10) ? 1 - page : page);
        screen.Paste(Scenes.Channel(Shaken.Blurred), photo.X, photo.Y);
        var input = Scenes.ToPicture(screen);
        var result = Photograph.WithoutLeaks(input).Picture;
        Assert.InRange(Shaken.Gain(Scenes.ToPicture(Scenes.Channel(result).Crop(photo)), Shaken.Blurred.Bounds), 5, 40);
        VaryingScenes.AssertUntouched(input, result, input.Bounds with { Height = photo.Y });
        VaryingScenes.AssertUntouched(input, result, input.Bounds with { Y = photo.Y + photo.Height });
    }

    [Fact]
    public void An_interlaced_frame_is_left_alone_with_the_reason()
    {
        var frame = Scenes.Channel(Shaken.Blurred);
        var combed = Photograph.Edit(Shaken.Blurred, (x, y, _) => frame[Math.Max(0, x - y % 2 * 5), y]);
        var result = Photograph.WithoutLeaks(combed);
        Assert.Equal(Outcome.Uncertain, result.Outcome);
        Assert.Same(combed, result.Picture);
        Assert.Contains("interlaced", Assert.Single(result.Warnings));
        Assert.Equal("interlaced", Assert.Single(result.Notices).Code);
    }

    [Fact]
    public void Neither_noise_nor_a_stamp_nor_streaks_are_fine_detail()
    {
        var sharp = Detail(Shaken.Sharp);
        Assert.InRange(sharp, LeastFineDetail, 1);
        Assert.All(
            [
                Photograph.Of(Scenes.Hook(17), noise: 0.03f).Blurred,
                Photograph.Of(Scenes.Horizontal(21)).Blurred,
                Photograph.Edit(Shaken.Blurred, (x, y, value) => InLetter(x - 150, y - 200) ? 0.9f : value),
            ],
            picture => Assert.InRange(Detail(picture), -1, LeastFineDetail));

        static double Detail(Picture picture)
        {
            using var survey = new PictureSurvey(picture, RunContext.Alone);
            return FineDetail.Of(survey);
        }
    }

    private static bool InLetter(int x, int y) => x is >= 0 and < 84 && y is >= 0 and < 18 && (x % 12 < 3 || (y % 8 < 2 && x % 12 < 9));
}
