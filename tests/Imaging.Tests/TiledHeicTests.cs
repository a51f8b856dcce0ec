using System.Text;
using Deblur.Imaging.Binary;
using Deblur.Imaging.Formats;

namespace Deblur.Imaging.Tests;

public class TiledHeicTests
{
    private const int Across = 20;
    private const int Tiles = Across * Across;
    private const int Side = 64;

    [Fact]
    public void A_heic_of_hundreds_of_tiles_as_phones_write_at_50_megapixels_is_read()
    {
        var result = Scene.Open(Scene.Pass(Grid(Scene.File("plain.heic")), PictureFormat.Png).Picture.Bytes);
        Assert.Equal((Across * Side, Across * Side), (result.Width, result.Height));
        Scene.AssertShown(result.Crop(7 * Side, 19 * Side, Scene.Width, Scene.Height).PngsaveBuffer());
    }

    // Items 1 to Tiles all point to the one coded picture of the small file, and the last item lays them out.
    private static byte[] Grid(byte[] small)
    {
        var coded = Content(small, "mdat");
        byte[] layout = [0, 0, Across - 1, Across - 1, .. Short(Across * Side), .. Short(Across * Side)];
        var start = Box("ftyp", "heic\0\0\0\0mif1heic"u8.ToArray());
        var (codedAt, grid) = (start.Length + 8, Short(Tiles + 1));
        var properties = Box("ipco", Box("hvcC", Content(small, "hvcC")), Size(Side), Size(Across * Side));
        byte[][] description =
        [
            Long(0),
            Box("hdlr", new byte[8], "pict"u8.ToArray(), new byte[13]),
            Box("pitm", Long(0), grid),
            Box("iloc", Long(0), [0x44, 0], grid, Each(id => Place(id, codedAt, coded.Length)), Place(grid, codedAt + coded.Length, 8)),
            Box("iinf", Long(0), grid, Each(id => Item(id, "hvc1", hidden: 1)), Item(grid, "grid", hidden: 0)),
            Box("iref", Long(0), Box("dimg", grid, Short(Tiles), Each(id => id))),
            Box("iprp", properties, Box("ipma", Long(0), Long(Tiles + 1), Each(id => [.. id, 2, 0x81, 2]), [.. grid, 1, 3])),
        ];
        return [.. start, .. Box("mdat", coded, layout), .. Box("meta", description)];
    }

    private static byte[] Each(Func<byte[], byte[]> tile) => [.. Enumerable.Range(1, Tiles).SelectMany(id => tile(Short(id)))];

    private static byte[] Place(byte[] id, int at, int length) => [.. id, 0, 0, 0, 1, .. Long(at), .. Long(length)];

    private static byte[] Item(byte[] id, string type, byte hidden) =>
        Box("infe", [2, 0, 0, hidden], id, Short(0), Encoding.ASCII.GetBytes(type), [0]);

    private static byte[] Size(int side) => Box("ispe", Long(0), Long(side), Long(side));

    private static byte[] Box(string name, params byte[][] parts) =>
        [.. Long(8 + parts.Sum(part => part.Length)), .. Encoding.ASCII.GetBytes(name), .. parts.SelectMany(part => part)];

    private static byte[] Content(byte[] file, string box)
    {
        var at = file.AsSpan().IndexOf(Encoding.ASCII.GetBytes(box)) - 4;
        return file[(at + 8)..(at + (int)new ByteSource(file).Number(at, 4))];
    }

    private static byte[] Short(int value) => [(byte)(value >> 8), (byte)value];

    private static byte[] Long(int value) => [.. Short(value >> 16), .. Short(value)];
}
