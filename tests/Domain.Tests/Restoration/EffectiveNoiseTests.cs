using Deblur.Blurs;
using Deblur.Restoration;
using Deblur.Survey;

namespace Deblur.Tests.Restoration;

public class EffectiveNoiseTests
{
    // The test command runs this at each width of vector. A value that differed between them would change the result by a decibel.
    [Fact]
    [Trait("Category", "Vectors")]
    public void It_is_the_same_on_every_processor()
    {
        var kernel = Scenes.Trace(21, t => (0.9 * Math.Sin(5 * t), 1.8 * t * t - 0.9));
        using var survey = new PictureSurvey(Photograph.FromCamera(kernel, 220, seed: 32).Blurred, RunContext.Alone);
        Assert.Equal(0.006105, EffectiveNoise.Of(survey, new UniformBlur(kernel)), 0.00002);
    }
}
