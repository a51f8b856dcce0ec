namespace Deblur.Cli;

/// <summary>Names the files to write, and refuses before any work is done where something would be lost.</summary>
internal sealed class Destination
{
    private readonly Request _request;
    private readonly string _mark;
    private readonly HashSet<string> _inputs;
    private readonly ILookup<string, string> _byStem;
    private readonly HashSet<string> _claimed = [];

    // Set where -o names a file and not a folder.
    private readonly PictureFormat? _fileFormat;

    public Destination(Request request, IReadOnlyList<string> inputs, string mark)
    {
        (_request, _mark) = (request, mark);
        _inputs = [.. inputs.Select(Path.GetFullPath)];
        _byStem = inputs.ToLookup(StemPath, StringComparer.OrdinalIgnoreCase);
        if (request.Output is not { } output || Directory.Exists(output))
        {
            return;
        }

        _fileFormat = PictureFormats.FromExtension(Path.GetExtension(output));
        if (_fileFormat is null && File.Exists(output))
        {
            throw new UsageException($"-o {output} is a file without a picture's extension. Name a picture or a folder.");
        }

        if (_fileFormat is { } format && !format.IsWritable())
        {
            throw new UsageException($"{format.Title()} is read but not written. End -o in .png, .jpg, .webp or .tiff.");
        }

        if (_fileFormat is not null && inputs.Count > 1)
        {
            throw new UsageException($"-o {output} names one file, and there are {inputs.Count} inputs. Name a folder.");
        }
    }

    /// <summary>The format that <c>-o</c> sets, or else the one asked for.</summary>
    public PictureFormat? ResolveFormat(PictureFormat? asked) => _fileFormat is { } named && asked is { } other && named != other
        ? throw new UsageException($"-o names a {named.Title()} file, and --format asks for {other.Title()}. Leave one out.")
        : _fileFormat ?? asked;

    public string Claim(string input, string extension)
    {
        if (_fileFormat is not null)
        {
            return Claim(_request.Output!, mayBeInput: true);
        }

        var stem = _byStem[StemPath(input)].Count() > 1 ? Path.GetFileName(input) : Path.GetFileNameWithoutExtension(input);
        var mark = _request.Output is null || _mark == Inputs.SheetMark ? _mark : "";
        return Claim(Path.Combine(Folder(input), stem + mark + extension), mayBeInput: false);
    }

    /// <summary>The blur's files beside <paramref name="output"/>; null unless they were asked for.</summary>
    public BlurFiles? ClaimBlur(string output, string suffix = "")
    {
        var stem = Path.ChangeExtension(output, null) + suffix;
        return _request.SaveKernel
            ? new BlurFiles(Claim($"{stem}.kernel.csv", mayBeInput: false), Claim($"{stem}.field.json", mayBeInput: false))
            : null;
    }

    private string Claim(string path, bool mayBeInput)
    {
        var full = Path.GetFullPath(path);
        var obstacle = !mayBeInput && _inputs.Contains(full) ? "is an input. Choose another folder with -o"
            : !_claimed.Add(full) ? "is the result of another input with the same name. Give this one a folder of its own"
            : !_request.Force && Path.Exists(path) ? "exists. Add --force to replace it"
            : null;
        return obstacle is null ? path : throw new DeblurException("output_exists", $"{path} {obstacle}.");
    }

    private string Folder(string input) => _request.Output ?? Path.GetDirectoryName(input) ?? "";

    private string StemPath(string input) =>
        Path.GetFullPath(Path.Combine(Folder(input), Path.GetFileNameWithoutExtension(input) + _mark));
}
