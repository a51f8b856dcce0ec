using Deblur.Networks;
using Deblur.Pixels;

namespace Deblur.Restoration;

/// <summary>
/// Removes ringing, specks and noise from plainly restored tiles. One network drafts a correction, the blur says how the input would
/// answer that draft, and a second network decides, down to falling back to the input where the kernel does not fit. They are trained
/// through as one, by training/recipe/restorer.py, which has the same steps and constants. The <see cref="Deringer"/> follows them.
/// </summary>
/// <param name="plain">The start, which this takes over.</param>
/// <param name="circumstances">The picture's and the blur's.</param>
internal sealed class LearnedRestorer(PlainRestorer plain, Circumstances circumstances) : ITileRestorer
{
    // The second network's outputs, after the corrections of the three channels.
    private const int AnswerShareAt = 3, FallbackAt = 4, ErrorsAt = 5;

    // In pixels. The networks see this far around what is kept, and not the rest of a tile's overlap and padding, which can be half of it.
    private const int Context = 8;

    // The share of the progress that the plain start takes.
    private const double PlainShare = 0.5;

    private static readonly (UNet Draft, UNet Final) Networks = ModelFile.Read("restorer", reader => (new UNet(reader), new UNet(reader)));

    public TileBlur Blur => plain.Blur;

    public Planes Restore(TileObservation observed, Region kept, RunContext run)
    {
        var window = Around(kept, observed.Known.Bounds);
        var (sharp, clues) = Corrected(observed, window, run);
        using (clues)
        {
            Deringer.Apply(sharp, clues, window, run);
        }

        Opponent.ToRgb(sharp);
        return sharp;
    }

    /// <summary>A trial leaves the deringer out, since the ringing that it would hide is what shows the judge a wrong kernel.</summary>
    public Appraisal Appraise(TileObservation observed, Region window, RunContext run)
    {
        var (sharp, clues) = Start(observed, run.Part(0, PlainShare));
        using (sharp)
        using (clues)
        {
            using var outputs = Correct(sharp, clues, sharp[0].Bounds, run);
            return new Appraisal(window, sharp[0], observed.Changeable.Clone(), [.. outputs.All.Skip(ErrorsAt)]);
        }
    }

    /// <summary>The plain result in opponent colours, and what the networks see of it. The caller owns both.</summary>
    public (Planes Sharp, TileClues Clues) Start(TileObservation observed, RunContext run)
    {
        using var scene = plain.RestoreBrightness(observed, run.Step(0, 2));
        var sharp = plain.WithColourAndLamps(scene, observed, run);
        sharp.ForEach(channel => channel.Clamp(0, 1));
        Opponent.FromRgb(sharp);
        return (sharp, new TileClues(observed, scene, sharp, Blur, plain.Detail, circumstances));
    }

    /// <summary>The same for the learned result, which is the <see cref="Deringer"/>'s start. Only a window is corrected.</summary>
    public (Planes Sharp, TileClues Clues) Corrected(TileObservation observed, Region window, RunContext run)
    {
        var (sharp, clues) = Start(observed, run.Part(0, PlainShare));
        using var outputs = Correct(sharp, clues, window, run);
        var appraisal = outputs[ErrorsAt + 1].Clone();
        appraisal.AddScaled(outputs[ErrorsAt], -1);
        clues.Revise(observed, sharp, appraisal, Blur);
        return (sharp, clues);
    }

    public void Dispose() => plain.Dispose();

    // The networks work on squares of 2 x 2 pixels, so the window's corner and sides are even.
    private static Region Around(Region kept, Region tile)
    {
        var (left, top) = (kept.X & ~1, kept.Y & ~1);
        return new Region(left, top, kept.X + kept.Width + 1 - left & ~1, kept.Y + kept.Height + 1 - top & ~1).Grown(Context).Within(tile);
    }

    // Changes the channels in a window, and returns all of the second network's outputs.
    private Planes Correct(Planes sharp, TileClues clues, Region window, RunContext run)
    {
        using var first = Networks.Draft.Apply(clues.ForDraft, window, run);
        var draft = first[0];
        draft.AddProduct(first[1], clues.Unexplained);
        draft.AddProduct(first[2], clues.Ringing);

        // A step of the data term: what the input still has to say once the draft is added.
        using var answer = Blur.Filtered(draft, plain.Detail.Resolved);
        answer.Scale(-1);
        answer.AddScaled(clues.Unexplained, 1);

        using var drafted = clues.Brightness.Clone();
        drafted.AddScaled(draft, 2 / TileClues.DetailGain);
        var final = Networks.Final.Apply([drafted, .. clues.Colours, answer, draft, .. first.All.Skip(3), clues.Change(0)], window, run);
        final[0].AddScaled(draft, 1);
        final[0].AddProduct(final[AnswerShareAt], answer);
        Fallback.ToShares(final[FallbackAt]);
        for (var channel = 0; channel < sharp.Count; channel++)
        {
            Fallback.Mix(sharp[channel], final[channel], clues.Change(channel), final[FallbackAt]);
        }

        return final;
    }
}
