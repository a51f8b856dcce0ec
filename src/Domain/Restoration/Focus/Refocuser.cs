using System.Numerics;
using Deblur.Blurs;
using Deblur.Pixels;
using Deblur.Survey;

namespace Deblur.Restoration;

/// <summary>
/// Removes a <see cref="DefocusBlur"/>. The plain result takes each place from the deconvolution by its own disc. The learned one lets a
/// network choose between that and its two neighbours, and mend them. training/recipe/refocus.py has the same steps and constants.
/// </summary>
internal sealed class Refocuser(PictureSurvey survey, BlurField layer, double smoothing) : ILayerRestorer
{
    // The network's inputs are scaled by these, to be about 1.
    private const float ColourGain = 4, DetailGain = 8;

    // Each of the three deconvolutions has this share in the result, before the network adds to it.
    private const float FirstShare = 0.2f;

    // Nothing removes the noise and the ripples of the plain result, so its filters have this many times the ridge.
    private const float PlainCaution = 6;

    private readonly int _colours = survey.Picture.IsGrey() ? 1 : survey.Picture.Colours;
    private readonly Coverage _steps = ((DefocusBlur)layer.Throughout).Steps;

    public Picture Restore(Finish finish, RunContext run)
    {
        var tiling = new Tiling(survey.Content, layer);
        using var bank = new DiscBank(tiling.Fft, finish == Finish.Plain ? PlainCaution * (float)(smoothing * smoothing) : 1);
        var result = new TileBlender(survey.Picture);
        run.For(tiling.Tiles.Count, (index, share) =>
        {
            var tile = tiling.Tiles[index];
            using var changeable = Changeable(tile.Seen);
            if (changeable.Max() > 0)
            {
                using var seen = new FocusTile(survey.Picture, tile.Seen, _colours, bank);
                using var steps = StepsIn(tile.Seen, bank.Fft);
                if (finish == Finish.Plain)
                {
                    using var change = ChangeAt(seen, steps, 0);
                    seen.Brightness.AddScaled(change, 1);
                }
                else
                {
                    Mend(seen, steps, share).Dispose();
                }

                Opponent.ToRgb(seen.Channels);
                result.Add(tile, seen.Channels, changeable);
            }

            share.Report(1);
        });
        return result.Picture;
    }

    public Appraisal Try(Region seen, RunContext run)
    {
        using var bank = new DiscBank(Tiling.FftFor(seen, layer.LargestKernel));
        using var tile = new FocusTile(survey.Picture, seen, _colours, bank);
        using var steps = StepsIn(seen, bank.Fft);
        using var outputs = Mend(tile, steps, run);
        return new Appraisal(seen, tile.Brightness, Changeable(seen), [outputs[6], outputs[7], outputs[7]]);
    }

    // Each pixel's change at its own step plus an offset, between those of the two nearest discs.
    private static Plane ChangeAt(FocusTile tile, Plane steps, float offset)
    {
        var result = Plane.Zeros(steps.Width, steps.Height);
        Span<Vector<float>> sum = result.Vectors, own = steps.Vectors;
        for (var step = 1; step <= DefocusBlur.LastStep; step++)
        {
            var change = tile.Changes[step - 1].Vectors;
            for (var i = 0; i < sum.Length; i++)
            {
                var distance = Vector.MinNative(own[i] + new Vector<float>(offset), new(DefocusBlur.LastStep)) - new Vector<float>(step);
                sum[i] += Vector.MaxNative(Vector<float>.One - Vector.Abs(distance), Vector<float>.Zero) * change[i];
            }
        }

        return result;
    }

    // Changes the tile's channels, and returns all of the network's outputs.
    private Planes Mend(FocusTile tile, Plane steps, RunContext run)
    {
        using var near = new Planes(3, index => ChangeAt(tile, steps, index - 1));
        using var inputs = new Planes(9, index => index switch
        {
            < 3 => near[index].Scaled(DetailGain),
            3 => tile.Detail.Scaled(2 * DetailGain),
            4 => tile.Brightness.Scaled(2, -1),
            5 or 6 => _colours > 1 ? tile.Channels[index - 4].Scaled(ColourGain) : Plane.Zeros(steps.Width, steps.Height),
            7 => steps.Scaled(2f / DefocusBlur.LastStep, -1),
            _ => Plane.Filled(steps.Width, steps.Height, Softness.Of(smoothing)),
        });
        var outputs = FocusNetworks.Mending.Apply(inputs.All, run);
        for (var index = 0; index < near.Count; index++)
        {
            outputs[index].Scale(1, FirstShare);
            tile.Brightness.AddProduct(outputs[index], near[index]);
        }

        for (var channel = 0; channel < _colours; channel++)
        {
            tile.Channels[channel].AddScaled(outputs[3 + channel], 1 / (channel == 0 ? DetailGain : 2 * DetailGain));
        }

        return outputs;
    }

    private Plane StepsIn(Region seen, Fft fft)
    {
        using var shares = _steps.Over(seen);
        shares.Scale(DefocusBlur.LastStep);
        return shares.MirroredAround(fft.Width, fft.Height);
    }

    // What is in focus is kept exactly, and the change fades in up to the first step.
    private Plane Changeable(Region seen)
    {
        var changeable = _steps.Over(seen);
        changeable.Scale(DefocusBlur.LastStep);
        changeable.Clamp(0, 1);
        using var part = layer.Part?.Over(seen);
        if (part is not null)
        {
            changeable.Multiply(part);
        }

        return changeable;
    }
}
