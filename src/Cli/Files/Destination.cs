using Deblur.Imaging.Formats;

namespace Deblur.Cli;

/// <summary>Names the files to write, and refuses before any work is done where something would be lost.</summary>
internal sealed class Destination
{
    private const string StandardInputStem = "stdin";

    // Pictures that are neither read nor written. Whoever ends -o in one of these does not mean a folder.
    private static readonly string[] OtherPictures =
    [
        ".jp2", ".j2k", ".jpx", ".jxr", ".jfif", ".jpe", ".mpo", ".apng", ".hif", ".exr", ".hdr", ".pfm", ".ppm", ".pgm", ".pbm", ".pnm",
        ".pam", ".tga", ".pcx", ".ico", ".dds", ".qoi", ".psd", ".xcf", ".svg", ".eps", ".pdf", ".dcm", ".npy",
    ];

    private readonly Request _request;
    private readonly string _mark;
    private readonly HashSet<string> _inputs;
    private readonly ILookup<string, Input> _byStem;
    private readonly HashSet<string> _claimed = [];

    // Set where -o names a file and not a folder.
    private readonly PictureFormat? _fileFormat;

    public Destination(Request request, IReadOnlyList<Input> inputs, string mark)
    {
        (_request, _mark) = (request, mark);
        _inputs = [.. inputs.Select(input => Path.GetFullPath(input.Path))];
        _byStem = inputs.ToLookup(StemPath, StringComparer.OrdinalIgnoreCase);
        var output = request.Output;
        var namesFile = output is not null && !IsStandard && !Directory.Exists(output);
        var extension = namesFile ? Path.GetExtension(output!).ToLowerInvariant() : "";
        _fileFormat = PictureFormats.FromExtension(extension);
        var fault = output switch
        {
            _ when request is { Force: true, SkipExisting: true } =>
                "--force replaces results, and --skip-existing keeps them. Leave one out.",
            _ when _fileFormat?.IsWritable() == false || OtherPictures.Contains(extension) =>
                $"{extension} is not written. End -o in .png, .jpg, .webp, .tiff or .fits, or, for a folder, in a slash.",
            not null when Disk.IsMisnamed(output) => $"-o {output} is not valid UTF-8, so it would get another name. Choose one that is.",
            _ when namesFile && _fileFormat is null && File.Exists(output) =>
                $"-o {output} is a file without a picture's extension. Name a picture or a folder.",
            _ when (_fileFormat is not null || IsStandard) && inputs.Count > 1 =>
                $"-o {output} names one file, and there are {inputs.Count} inputs. Name a folder.",
            Disk.Standard when request.SaveKernel =>
                "--save-kernel writes beside the result, and standard output has no such place. Name a file with -o.",
            Disk.Standard when !Console.IsOutputRedirected =>
                "Standard output is a terminal. Send the picture into a pipe, or name a file with -o.",
            _ when inputs.Any(input => input.IsStandard) && !Console.IsInputRedirected =>
                "Standard input is a terminal. Pipe a picture into it.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new UsageException(fault);
        }
    }

    /// <summary>Whether the picture goes to standard output.</summary>
    public bool IsStandard => _request.Output == Disk.Standard;

    /// <summary>The format that <c>-o</c> sets, or else the one asked for.</summary>
    public PictureFormat? ResolveFormat(PictureFormat? asked) => _fileFormat is { } named && asked is { } other && named != other
        ? throw new UsageException($"-o names a {named.Title()} file, and --format asks for {other.Title()}. Leave one out.")
        : _fileFormat ?? asked;

    /// <returns>The result's path, and whether <c>--skip-existing</c> finds it there.</returns>
    public (string Path, bool IsDone) Claim(Input input, string extension)
    {
        if (IsStandard)
        {
            return (Disk.Standard, false);
        }

        var stem = _byStem[StemPath(input)].Count() > 1 ? Path.GetFileName(input.Path) : Stem(input);
        var mark = _request.Output is null || _mark != Inputs.ResultMark ? _mark : "";
        var path = _fileFormat is null
            ? Claim(Path.Combine(Folder(input), stem + mark + extension), mayBeInput: false)
            : Claim(_request.Output!, mayBeInput: true);
        return (path, _request.SkipExisting && File.Exists(path));
    }

    /// <summary>The blur's files beside <paramref name="output"/>; null unless they were asked for.</summary>
    public BlurFiles? ClaimBlur(string output, string suffix = "")
    {
        // A result is written last, so a blur's file without one is left from a run that was stopped.
        var stem = Path.ChangeExtension(output, null) + suffix;
        return _request.SaveKernel
            ? new BlurFiles(
                Claim($"{stem}.kernel.csv", mayBeInput: false),
                Claim($"{stem}.field.json", mayBeInput: false),
                Replace: _request.Force || _request.SkipExisting)
            : null;
    }

    private static string Stem(Input input) => input.IsStandard ? StandardInputStem : Path.GetFileNameWithoutExtension(input.Path);

    private string Claim(string path, bool mayBeInput)
    {
        var full = Path.GetFullPath(path);
        var obstacle = !mayBeInput && _inputs.Contains(full) ? "is an input. Choose another folder with -o"
            : !_claimed.Add(full) ? "is the result of another input with the same name. Give this one a folder of its own"
            : !_request.Force && !_request.SkipExisting && Path.Exists(path) ? "exists. Add --force to replace it"
            : null;
        return obstacle is null ? path : throw new DeblurException("output_exists", $"{path} {obstacle}.");
    }

    private string Folder(Input input) =>
        _request.Output is { } output ? Path.Combine(output, input.Subfolder) : Path.GetDirectoryName(input.Path) ?? "";

    private string StemPath(Input input) => Path.GetFullPath(Path.Combine(Folder(input), Stem(input) + _mark));
}
