using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;

namespace Deblur.Cli;

/// <summary>Capitals of 5 x 7 dots, because a server may have no font.</summary>
internal static class Lettering
{
    public const int Height = Rows * Dot;

    private const int Columns = 5;
    private const int Rows = 7;
    private const int Dot = 2;
    private const string Letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.-";

    // A byte for each row from the top, its five low bits being the dots.
    private static readonly long[] Shapes =
    [
        0x0E11111F111111, 0x1E11111E11111E, 0x0E11101010110E, 0x1E11111111111E, 0x1F10101E10101F, 0x1F10101E101010,
        0x0E11101711110F, 0x1111111F111111, 0x0E04040404040E, 0x0702020202120C, 0x11121418141211, 0x1010101010101F,
        0x111B1515111111, 0x11191513111111, 0x0E11111111110E, 0x1E11111E101010, 0x0E11111115120D, 0x1E11111E141211,
        0x0F10100E01011E, 0x1F040404040404, 0x1111111111110E, 0x11111111110A04, 0x1111111515150A, 0x11110A040A1111,
        0x11110A04040404, 0x1F01020408101F, 0x0E11131519110E, 0x040C040404040E, 0x0E11010204081F, 0x1E01010E01011E,
        0x02060A121F0202, 0x1F101E0101110E, 0x0608101E11110E, 0x1F010204080808, 0x0E11110E11110E, 0x0E11110F01020C,
        0x00000000000C0C, 0x0000000E000000,
    ];

    public static void Draw(Image<Rgb24> image, string text, Point at)
    {
        foreach (var (i, letter) in text.ToUpperInvariant().Index())
        {
            var shape = Letters.IndexOf(letter) is >= 0 and var index ? Shapes[index] : 0;
            var left = at.X + i * (Columns + 1) * Dot;
            for (var y = 0; y < Height; y++)
            {
                var row = shape >> (8 * (Rows - 1 - y / Dot));
                for (var x = 0; x < Columns * Dot && left + x < image.Width; x++)
                {
                    if ((row >> (Columns - 1 - x / Dot) & 1) != 0)
                    {
                        image[left + x, at.Y + y] = new Rgb24(255, 255, 255);
                    }
                }
            }
        }
    }
}
