using Deblur.Networks;
using Deblur.Pixels;

namespace Deblur.Restoration;

/// <summary>A tile as the two networks for defocus see it, at the top left of its FFT's plane.</summary>
internal sealed class FocusTile : IDisposable
{
    /// <param name="picture">The blurred picture.</param>
    /// <param name="seen">The tile.</param>
    /// <param name="colours">1 for a grey picture, however it is stored.</param>
    /// <param name="bank">The filters for its size.</param>
    public FocusTile(Picture picture, Region seen, int colours, DiscBank bank)
    {
        using var channels = new Planes(colours, colour => picture.Channel(colour, seen));
        if (picture.HasAlpha)
        {
            using var known = picture.Channel(picture.Colours, seen);
            Unknowns.Fill(channels, known);
        }

        Channels = channels.Map(channel => channel.MirroredAround(bank.Fft.Width, bank.Fft.Height));
        Opponent.FromRgb(Channels);
        Changes = bank.Changes(Brightness);
        Detail = LocalContrast.Detail(Brightness);
    }

    /// <summary>Brightness and any colour differences, as stored.</summary>
    public Planes Channels { get; }

    public Plane Brightness => Channels[0];

    public Plane Detail { get; }

    /// <inheritdoc cref="DiscBank.Changes"/>
    public Planes Changes { get; }

    public void Dispose() => Array.ForEach<IDisposable>([Channels, Detail, Changes], part => part.Dispose());
}
