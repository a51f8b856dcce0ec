using System.IO.Compression;
using System.Numerics;
using System.Text.Json;
using System.Text.Json.Serialization;
using Deblur.Blurs;
using Deblur.Imaging.Formats;

namespace Deblur.Imaging.Fields;

/// <summary>A <see cref="BlurField"/> as a file. Numbers are written exactly, so that a saved field reproduces its result.</summary>
internal static partial class FieldJson
{
    /// <summary>More than any field that is written: grids that cannot be compressed take 22 MB for a part and 9 for defocus.</summary>
    public const int MaxBytes = 32 << 20;

    private const int FirstVersion = 1, LayersVersion = 2;
    private const int MostPoses = 50_000, MostShrink = 128, MostLayers = 16, LongestMotion = Kernel.MaxSize - 8;
    private const string Invalid = "invalid_field";

    /// <summary>Whether a file that was given as a kernel is meant as a field: a JSON object, where CSV starts with a number.</summary>
    public static bool Recognises(ReadOnlySpan<byte> bytes) => WithoutMark(bytes).TrimStart(" \t\r\n"u8).StartsWith("{"u8);

    public static byte[] Write(BlurField field)
    {
        // What released programs can read stays at their version.
        var document = field.Kind != FieldKind.Layers ? DescribeLayer(field, FirstVersion)
            : new Document(LayersVersion, FieldKind.Layers)
            {
                Light = field.Light,
                Layers = [.. field.Layers.Select(layer => DescribeLayer(layer, LayersVersion))],
            };
        return JsonSerializer.SerializeToUtf8Bytes(document, Context.Default.Document);
    }

    /// <exception cref="DeblurException">The file is damaged, too large, or of a later version.</exception>
    public static BlurField Read(ReadOnlySpan<byte> bytes)
    {
        Require(bytes.Length <= MaxBytes, $"it has {bytes.Length} bytes, and the limit is {MaxBytes}");
        var document = Parse(WithoutMark(bytes));
        Require(
            document.Version is FirstVersion or LayersVersion,
            $"it is of version {document.Version}, and this program reads versions {FirstVersion} and {LayersVersion}");
        Require(Enum.IsDefined(document.Light), "its light is not auto, linear or stored");
        return (document.Kind == FieldKind.Layers ? LayersOf(document) : LayerOf(document)).In(document.Light);
    }

    private static Document DescribeLayer(BlurField layer, int version)
    {
        var (blur, shrink, part) = (layer.Throughout, layer.WorkingShrink, layer.Part);
        var inCopy = shrink > 1 ? blur.Shrunk(shrink) : blur;
        var whole = new Document(version, layer.Kind);
        return (shrink > 1 && inCopy.Kind == FieldKind.Layers ? whole : Describe(whole, inCopy, shrink, layer.Kernel)) with
        {
            Light = layer.Light,
            Width = layer.Frame?.Width,
            Height = layer.Frame?.Height,
            Part = part is null ? null : GridOf(part),
            Shrink = shrink > 1 ? shrink : null,
            WorkingCopy = shrink > 1 ? Describe(new Document(version, inCopy.Kind), inCopy, 1, inCopy.Kernel) : null,
        };
    }

    // A camera's path is enlarged by the factor. The kernel is of that size already.
    private static Document Describe(Document empty, BlurField blur, int factor, Kernel kernel) =>
        (empty with { Width = blur.Frame?.Width, Height = blur.Frame?.Height }, blur) switch
        {
            (var document, CameraBlur camera) => document with
            {
                FocalLength = factor * camera.Lens.FocalLength,
                Poses = [.. camera.Poses.Select(pose => new[] { factor * pose.X, factor * pose.Y, factor * pose.Roll, pose.Weight })],
            },
            (var document, DefocusBlur defocus) => document with { Defocus = GridOf(defocus.Steps) },
            (var document, FlowBlur flow) => document with
            {
                Motions = [.. flow.Motions.Select(motion => new[] { motion.X, motion.Y }).Chunk(flow.Columns)],
            },
            (var document, _) => document with { Weights = [.. kernel.Weights.ToArray().Chunk(kernel.Width)] },
        };

    private static BlurField LayersOf(Document document)
    {
        if (document.Layers is not { Length: > 0 and <= MostLayers } given || given.Contains(null))
        {
            throw Refusal($"it must have from 1 to {MostLayers} layers");
        }

        var cells = given.SelectMany(layer => new[] { layer!.Part, layer.Defocus, layer.WorkingCopy?.Defocus })
            .Sum(grid => Math.Abs((double?)grid?.Columns * grid?.Rows ?? 0));
        Require(cells <= 2 * Coverage.MostCells, $"its layers have over {2 * Coverage.MostCells} cells");
        BlurField[] layers = [.. given.Select(layer => LayerOf(layer!))];
        Require(layers.Length == 1 || layers.All(layer => layer.Part is not null), "one of its layers has no part");
        Require(
            layers.All(layer => layer.Frame == layers[0].Frame && layer.WorkingShrink == layers[0].WorkingShrink),
            "its layers differ in their picture's size, or in their shrink");
        return LayeredBlur.Of(layers);
    }

    private static BlurField LayerOf(Document document)
    {
        Require(Enum.IsDefined(document.Kind), "its kind is not uniform, camera, local or layers");
        var blur = document.WorkingCopy is { } copy ? ScaledOf(document, copy) : BlurOf(document);
        return document is { Kind: FieldKind.Local } or { Kind: FieldKind.Layers, Part: not null }
            ? blur.Within(CoverageOf(document.Part, "part", FrameOf(document)))
            : blur;
    }

    private static BlurField BlurOf(Document document) => document switch
    {
        { Kind: FieldKind.Layers, Motions: not null } => FlowOf(document),
        { Kind: FieldKind.Layers } => new DefocusBlur(CoverageOf(document.Defocus, "defocus", FrameOf(document))),
        { Kind: FieldKind.Camera } or { Kind: FieldKind.Local, Poses: not null } => CameraOf(document),
        _ => new UniformBlur(KernelOf(document)),
    };

    private static FlowBlur FlowOf(Document document)
    {
        if (document.Motions is not [{ Length: > 0 and var columns }, ..] rows || rows.Any(row => row?.Length != columns))
        {
            throw Refusal("its motions are missing, or their rows differ in length");
        }

        Vector2[] motions = [.. rows.SelectMany(row => row!).Select(pair => pair is [var x, var y] && float.Hypot(x, y) <= LongestMotion
            ? new Vector2(x, y)
            : throw Refusal($"a motion is not x and y, or is over {LongestMotion} pixels long"))];
        return new FlowBlur(FrameOf(document), motions, columns);
    }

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

    private static Coverage CoverageOf(Grid? given, string name, Region frame)
    {
        if (given is not { Columns: > 0, Rows: > 0, Shares: not null } grid || (long)grid.Columns * grid.Rows > Coverage.MostCells)
        {
            throw Refusal($"its {name} is missing, or has over {Coverage.MostCells} cells");
        }

        var shares = new byte[grid.Columns * grid.Rows];
        try
        {
            using var packed = new ZLibStream(new MemoryStream(grid.Shares), CompressionMode.Decompress);
            packed.ReadExactly(shares);
            Require(packed.ReadByte() < 0, $"its {name} has more shares than cells");
        }
        catch (Exception fault) when (fault is InvalidDataException or IOException)
        {
            throw Refusal($"the shares of its {name} are damaged, or too few");
        }

        return new Coverage(frame, shares, grid.Columns);
    }

    private static Grid GridOf(Coverage coverage)
    {
        var packed = new MemoryStream();
        using (var packer = new ZLibStream(packed, CompressionLevel.Optimal))
        {
            packer.Write(coverage.Shares);
        }

        return new Grid(coverage.Columns, coverage.Rows, packed.ToArray());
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

        /// <summary>The steps of a <see cref="DefocusBlur"/>.</summary>
        public Grid? Defocus { get; set; }

        /// <summary>Those of a <see cref="FlowBlur"/>, in rows.</summary>
        public float[]?[]?[]? Motions { get; set; }

        public Document?[]? Layers { get; set; }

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
