using Deblur.Decision;

namespace Deblur.Tests.Methods.Auto;

public class EstimateComparisonTests
{
    private static readonly Kernel Hook = Scenes.Hook(17), Stroke = Scenes.Trace(17, t => (0, 1.8 * t - 0.9));

    private static readonly Estimate Trusted = new(Hook, Light.Stored, new Confidence(0.15, 0.06, -13, 0, IsSimple: false));

    [Fact]
    public void A_like_kernel_takes_nothing_from_the_better_one()
    {
        var like = Rival(Hook, spectral: 0.12);
        Assert.Equal(Trusted, EstimateComparison.Reconcile(Trusted, like));
        Assert.Equal(Trusted, EstimateComparison.Reconcile(like, Trusted));
    }

    [Theory]
    [InlineData(0.12, true)]
    [InlineData(0.06, false)]
    public void Another_kernel_casts_doubt_only_if_it_explains_nearly_as_much(double spectral, bool doubted)
    {
        var result = EstimateComparison.Reconcile(Rival(Stroke, spectral), Trusted);
        Assert.Same(Hook, result.Blur.Kernel);
        Assert.Equal(doubted, result.Confidence.IsDoubted);
    }

    [Theory]
    [InlineData(0.16, 0, 0.2)]
    [InlineData(0.08, 0.9, 1)]
    public void A_kernel_that_explains_no_more_than_a_piece_of_the_scene_is_not_trusted(double spectral, double least, double most)
    {
        var result = EstimateComparison.Reconcile(Rival(Stroke, spectral, mimicry: 1), Trusted);
        Assert.Same(Hook, result.Blur.Kernel);
        Assert.InRange(result.Confidence.Value, least, most);
    }

    private static Estimate Rival(Kernel kernel, double spectral, double mimicry = 0) =>
        new(kernel, Light.Stored, Trusted.Confidence with { Spectral = spectral, Mimicry = mimicry });
}
