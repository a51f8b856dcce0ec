using Deblur.Imaging.Codecs;
using Deblur.Imaging.Formats;

namespace Deblur.Cli;

/// <summary>A picture to work on.</summary>
/// <param name="Path">As it is shown and opened.</param>
/// <param name="Subfolder">Where it lies within the folder that was named, which an output folder mirrors.</param>
internal sealed record Input(string Path, string Subfolder = "")
{
    public bool IsStandard => Path == Disk.Standard;
}

/// <summary>Finds the pictures that the arguments name.</summary>
internal static class Inputs
{
    public const string ResultMark = ".deblurred";
    public const string SheetMark = ".compare";
    public const string MapMark = ".map";

    /// <summary>Replaces each folder by its pictures. One that has none stays, for <see cref="Read"/> to report in its turn.</summary>
    public static List<Input> Expand(Request request) => request.Inputs.Contains("")
        ? throw new UsageException("An input's name is empty.")
        :
        [
            .. request.Inputs
                .SelectMany(path => (IsFolder(path) ? PicturesIn(path, "", request) : []).DefaultIfEmpty(new Input(path)))
                .DistinctBy(input => Path.GetFullPath(input.Path)),
        ];

    public static byte[] Read(Input input) => IsFolder(input.Path)
        ? throw new DeblurException(
            "no_pictures", "The folder has no picture that can be read, other than earlier results. For its subfolders, add --recursive.")
        : input.IsStandard ? Disk.ReadStandardInput() : Disk.Read(input.Path);

    private static bool IsFolder(string path) => path != Disk.Standard && Directory.Exists(path);

    // A link to a folder is not followed, since it can lead in a circle. The output folder holds results.
    private static IEnumerable<Input> PicturesIn(string folder, string subfolder, Request request)
    {
        var visible = new EnumerationOptions { AttributesToSkip = FileAttributes.Hidden };
        var deeper = (request.Recursive ? Directory.EnumerateDirectories(folder, "*", visible) : [])
            .Where(inner => new DirectoryInfo(inner).LinkTarget is null)
            .Where(inner => request.Output is null || Path.GetRelativePath(inner, request.Output) != ".")
            .Order(StringComparer.Ordinal)
            .SelectMany(inner => Disk.IsMisnamed(inner)
                ? [new Input(inner, subfolder)]
                : PicturesIn(inner, Path.Combine(subfolder, Path.GetFileName(inner)), request));
        var files = Directory.GetFiles(folder, "*", visible);

        // A picture of a real map can be named city.map.png too, so only one beside its picture is taken for ours.
        var maps = files.SelectMany(file => new[] { file, Path.ChangeExtension(file, null) }).Select(stem => $"{stem}{MapMark}.png");
        return files.Except(maps)
            .Where(file => !IsResult(file) && IsPicture(file))
            .Order(StringComparer.Ordinal)
            .Select(file => new Input(file, subfolder))
            .Concat(deeper);
    }

    private static bool IsResult(string file) => Path.GetExtension(Path.GetFileNameWithoutExtension(file)) is ResultMark or SheetMark;

    // A file with a picture's name and something else inside is tried, so that its fault is reported.
    private static bool IsPicture(string file)
    {
        if (PictureFormats.FromExtension(Path.GetExtension(file)) is not null)
        {
            return true;
        }

        try
        {
            // A pipe or a device has no length, and opening it could wait for ever.
            using var stream = new FileInfo(file).Length > 0 ? File.OpenRead(file) : Stream.Null;
            PictureHeader.Read(stream);
            return true;
        }
        catch (DeblurException fault)
        {
            return fault.Code != ErrorCodes.UnsupportedFormat;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
