using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Serialization;
using Deblur.Blurs;
using Deblur.Imaging.Formats;

namespace Deblur.Imaging.Fields;

/// <summary>A <see cref="BlurField"/> as a file. Numbers are written exactly, so that a saved field reproduces its result.</summary>
internal static partial class FieldJson
{
    /// <summary>More than any field that is written: a grid that cannot be compressed takes 22 MB, and the most poses take 3.</summary>
    public const int MaxBytes = 32 << 20;

    private const int Version = 1;
    private const int MostPoses = 50_000, MostShrink = 128;
    private const string Invalid = "invalid_field";

    /// <summary>Whether a file that was given as a kernel is meant as a field: a JSON object, where CSV starts with a number.</summary>
    public static bool Recognises(ReadOnlySpan<byte> bytes) => WithoutMark(bytes).TrimStart(" \t\r\n"u8).StartsWith("{"u8);

    public static byte[] Write(BlurField field)
    {
        var (blur, shrink, part) = (field.Throughout, field.WorkingShrink, field.Part);
        var inCopy = shrink > 1 ? blur.Shrunk(shrink) : blur;
        var document = Describe(inCopy, field.Kind, shrink, field.Kernel) with
        {
            Light = field.Light,
            Width = field.Frame?.Width,
            Height = field.Frame?.Height,
            Part = part is null ? null : new Grid(part.Columns, part.Rows, Deflated(part.Shares)),
            Shrink = shrink > 1 ? shrink : null,
            WorkingCopy = shrink > 1 ? Describe(inCopy, inCopy.Kind, 1, inCopy.Kernel) : null,
        };
        return JsonSerializer.SerializeToUtf8Bytes(document, Context.Default.Document);
    }

    /// <exception cref="DeblurException">The file is damaged, too large, or of a later version.</exception>
    public static BlurField Read(ReadOnlySpan<byte> bytes)
    {
        Require(bytes.Length <= MaxBytes, $"it has {bytes.Length} bytes, and the limit is {MaxBytes}");
        var document = Parse(WithoutMark(bytes));
        Require(document.Version == Version, $"it is of version {document.Version}, and this program reads version {Version}");
        Require(Enum.IsDefined(document.Light), "its light is not auto, linear or stored");
        Require(Enum.IsDefined(document.Kind), "its kind is not uniform, camera or local");
        var blur = document.WorkingCopy is { } copy ? ScaledOf(document, copy) : BlurOf(document);
        return (document.Kind == FieldKind.Local ? blur.Within(PartOf(document)) : blur).In(document.Light);
    }

    // A camera's path, enlarged by a factor; or else the kernel, which is of that size already.
    private static Document Describe(BlurField blur, FieldKind kind, int factor, Kernel kernel) => blur is CameraBlur camera
        ? new Document(Version, kind)
        {
            Width = camera.Lens.Width,
            Height = camera.Lens.Height,
            FocalLength = factor * camera.Lens.FocalLength,
            Poses = [.. camera.Poses.Select(pose => new[] { factor * pose.X, factor * pose.Y, factor * pose.Roll, pose.Weight })],
        }
        : new Document(Version, kind) { Weights = [.. kernel.Weights.ToArray().Chunk(kernel.Width)] };

    private static BlurField BlurOf(Document document) =>
        document.Kind == FieldKind.Camera || document is { Kind: FieldKind.Local, Poses: not null }
            ? CameraOf(document)
            : new UniformBlur(KernelOf(document));

    private static ScaledBlur ScaledOf(Document document, Document copy)
    {
        Require(document.Shrink is > 1 and <= MostShrink, $"it has a workingCopy, and no shrink from 2 to {MostShrink}");
        var (shrink, inCopy) = (document.Shrink!.Value, BlurOf(copy));
        Region? frame = inCopy.Frame is null ? null : FrameOf(document);
        Require(inCopy.Frame == frame?.Shrunk(shrink), "the size of its workingCopy is not the picture's divided by its shrink");
        return new ScaledBlur(inCopy, shrink, frame);
    }

    private static Document Parse(ReadOnlySpan<byte> bytes)
    {
        try
        {
            return JsonSerializer.Deserialize(bytes, Context.Default.Document) ?? throw Refusal("it is empty");
        }
        catch (JsonException fault)
        {
            throw Refusal($"it is cut short, or is not JSON with a version and a kind, at {Spelling.Quote(fault.Path ?? "$")}");
        }
    }

    private static Kernel KernelOf(Document document) =>
        document.Weights is [{ Length: > 0 and var width }, ..] rows && rows.All(row => row?.Length == width)
            ? new Kernel([.. rows.SelectMany(row => row!)], width, rows.Length)
            : throw Refusal("its weights are missing, or their rows differ in length");

    private static CameraBlur CameraOf(Document document)
    {
        var frame = FrameOf(document);
        var lens = new Lens(frame.Width, frame.Height, document.FocalLength ?? 0);
        Require(float.IsFinite(lens.FocalLength) && lens.FocalLength >= 1, "its focalLength is missing, or under a pixel");
        Require(document.Poses?.Length is > 0 and <= MostPoses, $"it must have from 1 to {MostPoses} poses");
        var poses = Array.ConvertAll(document.Poses!, numbers => numbers is [var x, var y, var roll, >= 0 and <= 1 and var weight]
            ? new Pose(x, y, roll, weight)
            : throw Refusal("a pose is not x, y, roll and a weight from 0 to 1"));
        Require(
            poses.All(pose => Math.Max(Math.Abs(pose.Roll), Math.Max(Math.Abs(pose.X), Math.Abs(pose.Y))) <= Kernel.MaxSize),
            $"a pose moves the picture by over {Kernel.MaxSize} pixels");
        Require(poses.Any(pose => float.IsNormal(pose.Weight)), "none of its poses has any weight");
        return new CameraBlur(lens, poses);
    }

    private static Coverage PartOf(Document document)
    {
        if (document.Part is not { Columns: > 0, Rows: > 0, Shares: not null } grid || (long)grid.Columns * grid.Rows > Coverage.MostCells)
        {
            throw Refusal($"its part is missing, or has over {Coverage.MostCells} cells");
        }

        var shares = new byte[grid.Columns * grid.Rows];
        try
        {
            using var packed = new ZLibStream(new MemoryStream(grid.Shares), CompressionMode.Decompress);
            packed.ReadExactly(shares);
            Require(packed.ReadByte() < 0, "its part has more shares than cells");
        }
        catch (Exception fault) when (fault is InvalidDataException or IOException)
        {
            throw Refusal("the shares of its part are damaged, or too few");
        }

        return new Coverage(FrameOf(document), shares, grid.Columns);
    }

    private static byte[] Deflated(ReadOnlySpan<byte> shares)
    {
        var packed = new MemoryStream();
        using (var packer = new ZLibStream(packed, CompressionLevel.Optimal))
        {
            packer.Write(shares);
        }

        return packed.ToArray();
    }

    private static Region FrameOf(Document document) => document is { Width: > 0 and int width, Height: > 0 and int height }
        ? new Region(0, 0, width, height)
        : throw Refusal("its picture's width and height are missing");

    private static ReadOnlySpan<byte> WithoutMark(ReadOnlySpan<byte> bytes) =>
        bytes.StartsWith("\uFEFF"u8) ? bytes["\uFEFF"u8.Length..] : bytes;

    private static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw Refusal(otherwise);
        }
    }

    private static DeblurException Refusal(string reason) => new(Invalid, $"The saved field cannot be used: {reason}.");

    private sealed record Document(int Version, [property: JsonConverter(typeof(CamelCaseEnumConverter<FieldKind>))] FieldKind Kind)
    {
        [JsonConverter(typeof(CamelCaseEnumConverter<Light>))]
        public Light Light { get; set; }

        public int? Width { get; set; }

        public int? Height { get; set; }

        public float[]?[]? Weights { get; set; }

        public float? FocalLength { get; set; }

        public float[]?[]? Poses { get; set; }

        public Grid? Part { get; set; }

        public int? Shrink { get; set; }

        /// <summary>The blur in a copy that is smaller by <see cref="Shrink"/>. If there is one, it is what gets removed.</summary>
        public Document? WorkingCopy { get; set; }
    }

    private sealed record Grid(int Columns, int Rows, byte[]? Shares);

    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        RespectRequiredConstructorParameters = true)]
    [JsonSerializable(typeof(Document))]
    private sealed partial class Context : JsonSerializerContext;
}
