using System.Numerics;
using System.Text;

namespace Deblur.Imaging.Metadata;

/// <summary>Writes a <see cref="ColourSpace"/> as a version 2 ICC profile, which every output format can carry (ICC.1:2001-04).</summary>
internal static class IccProfile
{
    private const int HeaderSize = 128;
    private const int CurvePoints = 1024;

    private static readonly Vector3 D50 = new(0.9642f, 1, 0.8249f);

    // From XYZ to cone responses, in which one white is adapted to another. Vectors are rows here.
    private static readonly Matrix4x4 Bradford =
        Rows(new(0.8951f, -0.7502f, 0.0389f), new(0.2664f, 1.7135f, -0.0685f), new(-0.1614f, 0.0367f, 1.0296f));

    /// <summary>The kind of samples that a profile is for: <c>RGB</c>, <c>GRAY</c> or <c>CMYK</c>.</summary>
    public static string SpaceOf(byte[] profile) => profile.Length < HeaderSize ? "" : Encoding.Latin1.GetString(profile, 16, 4).TrimEnd();

    public static byte[] Write(ColourSpace colours, bool grey)
    {
        var curve = Curve(colours.ToLinear);
        var primaries = Primaries(colours.Chromaticities);
        (string Name, byte[] Data)[] tags =
        [
            ("desc", [.. Type("desc"), .. Number(15), .. "As in the file\0"u8, .. new byte[81]]),
            ("cprt", [.. Type("text"), .. "None\0\0\0\0"u8]),
            ("wtpt", Xyz(D50)),
            .. grey
                ? [("kTRC", curve)]
                : "rgb".SelectMany((name, i) => new[] { ($"{name}XYZ", Xyz(primaries[i].AsVector3())), ($"{name}TRC", curve) }),
        ];

        List<byte> table = [.. Number(tags.Length)], data = [];
        var dataAt = HeaderSize + 4 + 12 * tags.Length;
        foreach (var tag in tags)
        {
            table.AddRange([.. Encoding.ASCII.GetBytes(tag.Name), .. Number(dataAt + data.Count), .. Number(tag.Data.Length)]);
            data.AddRange(tag.Data);
        }

        byte[] header =
        [
            .. Number(dataAt + data.Count), 0, 0, 0, 0, 2, 0x10, 0, 0, .. "mntr"u8, .. grey ? "GRAY"u8 : "RGB "u8, .. "XYZ "u8,
            .. new byte[12], .. "acsp"u8, .. new byte[28], .. Xyz(D50)[8..], .. new byte[48],
        ];
        return [.. header, .. table, .. data];
    }

    // Rows of XYZ for red, green and blue, scaled so that they add up to white, and adapted to D50.
    private static Matrix4x4 Primaries(double[] points)
    {
        var white = Point(0);
        var unscaled = Rows(Point(1), Point(2), Point(3));
        var strengths = Vector3.Transform(white, Inverse(unscaled));
        var gains = Vector3.Transform(D50, Bradford) / Vector3.Transform(white, Bradford);
        return Matrix4x4.CreateScale(strengths) * unscaled * Bradford * Matrix4x4.CreateScale(gains) * Inverse(Bradford);

        Vector3 Point(int i) => new Vector3((float)points[2 * i], (float)points[2 * i + 1], (float)(1 - points[2 * i] - points[2 * i + 1]))
            / (float)points[2 * i + 1];
    }

    private static Matrix4x4 Rows(Vector3 x, Vector3 y, Vector3 z) => Matrix4x4.Create(new(x, 0), new(y, 0), new(z, 0), Vector4.UnitW);

    private static Matrix4x4 Inverse(Matrix4x4 matrix) => Matrix4x4.Invert(matrix, out var inverse) ? inverse : Matrix4x4.Identity;

    private static byte[] Curve(Func<double, double> toLinear) =>
    [
        .. Type("curv"),
        .. Number(CurvePoints),
        .. Enumerable.Range(0, CurvePoints)
            .SelectMany(i => Number((int)Math.Round(Math.Min(toLinear(i / (CurvePoints - 1.0)), 1) * ushort.MaxValue))[2..]),
    ];

    private static byte[] Xyz(Vector3 colour) => [.. Type("XYZ "), .. Fixed(colour.X), .. Fixed(colour.Y), .. Fixed(colour.Z)];

    private static byte[] Type(string name) => [.. Encoding.ASCII.GetBytes(name), 0, 0, 0, 0];

    private static byte[] Fixed(float value) => Number((int)MathF.Round(value * 65536));

    private static byte[] Number(int value) => [(byte)(value >> 24), (byte)(value >> 16), (byte)(value >> 8), (byte)value];
}
