using Deblur.Imaging.Formats;
using Deblur.Imaging.Kernels;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;
using SixLabors.ImageSharp.Processing;

namespace Deblur.Cli;

/// <summary>A grid of labelled pictures, each with its kernel. A picture that had to be reduced has a full-size detail below it.</summary>
/// <param name="region">Where the detail is taken; left out, at the centre.</param>
internal sealed class Sheet(Region? region) : IDisposable
{
    private const int Columns = 4;
    private const int LongestSide = 768;
    private const int NarrowestCell = 440;
    private const int KernelSide = 96;
    private const int Gap = 12;

    private readonly List<Image<Rgb24>> _cells = [];

    public void Add(string label, byte[] file, Kernel? kernel, CancellationToken cancellation)
    {
        using var picture = Drawing.Load(file, int.MaxValue, cancellation);
        var scale = Math.Min(1, (double)LongestSide / Math.Max(picture.Width, picture.Height));
        var shown = new Size(Math.Max(1, (int)(picture.Width * scale)), Math.Max(1, (int)(picture.Height * scale)));
        var top = KernelSide + Gap;
        var height = top + shown.Height + (scale < 1 ? Gap + shown.Height : 0);
        var cell = new Image<Rgb24>(Math.Max(shown.Width, NarrowestCell), height, Drawing.Paper);
        _cells.Add(cell);

        Lettering.Draw(cell, label, new Point(kernel is null ? 0 : KernelSide + Gap, KernelSide - Lettering.Height));
        Paste(cell, picture.Clone(whole => whole.Resize(shown)), new Point(0, top));
        if (scale < 1)
        {
            Paste(cell, picture.Clone(whole => whole.Crop(Detail(picture.Size(), shown))), new Point(0, top + shown.Height + Gap));
        }

        if (kernel is not null)
        {
            var sampler = kernel.Size <= KernelSide ? KnownResamplers.NearestNeighbor : KnownResamplers.Box;
            var drawing = KernelDrawing.Draw(kernel);
            var square = new ResizeOptions { Size = new Size(KernelSide), Mode = ResizeMode.Pad, Sampler = sampler };
            drawing.Mutate(small => small.Resize(square));
            Paste(cell, drawing, Point.Empty);
        }
    }

    public byte[] Encode(PictureFormat format, CancellationToken cancellation)
    {
        var pitch = _cells[0].Size() + new Size(Gap);
        var (columns, rows) = (Math.Min(Columns, _cells.Count), (_cells.Count + Columns - 1) / Columns);
        using var sheet = new Image<Rgb24>(Gap + columns * pitch.Width, Gap + rows * pitch.Height, Drawing.Paper);
        foreach (var (i, cell) in _cells.Index())
        {
            sheet.Mutate(paper => paper.DrawImage(cell, new Point(Gap + i % Columns * pitch.Width, Gap + i / Columns * pitch.Height), 1));
        }

        return Drawing.Encode(sheet, format, cancellation);
    }

    public void Dispose() => _cells.ForEach(cell => cell.Dispose());

    private Rectangle Detail(Size whole, Size detail)
    {
        var around = region ?? new Region(0, 0, whole.Width, whole.Height);
        var x = Math.Clamp(around.X + (around.Width - detail.Width) / 2, 0, whole.Width - detail.Width);
        var y = Math.Clamp(around.Y + (around.Height - detail.Height) / 2, 0, whole.Height - detail.Height);
        return new Rectangle(new Point(x, y), detail);
    }

    private static void Paste(Image<Rgb24> cell, Image part, Point at)
    {
        using (part)
        {
            cell.Mutate(paper => paper.DrawImage(part, at, 1));
        }
    }
}
