using Deblur.Survey;

namespace Deblur.Restoration;

/// <summary>From any known blur to a sharp picture. The result depends on the picture, the blur, its light and the options alone.</summary>
internal static class Restorer
{
    public static Picture Restore(PictureSurvey survey, BlurField blur, DeblurOptions options, RunContext run)
    {
        if (blur.IsNone)
        {
            return survey.Picture;
        }

        if (blur.WorkingShrink is > 1 and var shrink)
        {
            var copy = survey.Shrunk(shrink, run.Part(0, 0));
            var restored = Restore(copy, blur.Shrunk(shrink).In(blur.Light), options, run);
            return Enlarging.Apply(survey.Picture, copy.Picture, restored, shrink, run.Part(1, 1));
        }

        var layers = blur.Layers;
        return layers
            .Select((layer, index) => For(survey, layer, options.Smoothing).Restore(options.Finish, run.Step(index, layers.Count)))
            .Aggregate((sum, next) => WithChange(sum, survey.Picture, next));
    }

    public static ILayerRestorer For(PictureSurvey survey, BlurField layer, double smoothing = 1) =>
        layer.IsDefocus ? new Refocuser(survey, layer, smoothing) : new Deconvolver(survey, layer, smoothing);

    // Layers meet only where their parts fade into each other, so their changes add up.
    private static Picture WithChange(Picture picture, Picture before, Picture after)
    {
        var samples = picture.Samples.ToArray();
        ReadOnlySpan<ushort> from = before.Samples.Span, to = after.Samples.Span;
        for (var i = 0; i < samples.Length; i++)
        {
            samples[i] = ushort.CreateSaturating(samples[i] + to[i] - from[i]);
        }

        return new Picture(samples, picture.Width, picture.Height, picture.Channels);
    }
}
