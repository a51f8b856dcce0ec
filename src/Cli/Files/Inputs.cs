namespace Deblur.Cli;

/// <summary>Finds the pictures that the arguments name.</summary>
internal static class Inputs
{
    public const string ResultMark = ".deblurred";
    public const string SheetMark = ".compare";

    /// <summary>Replaces each folder by its pictures. One that has none stays, for <see cref="Read"/> to report in its turn.</summary>
    public static List<string> Expand(IEnumerable<string> arguments) => arguments.Contains("")
        ? throw new UsageException("An input's name is empty.")
        : [.. arguments.SelectMany(path => PicturesIn(path).DefaultIfEmpty(path)).DistinctBy(Path.GetFullPath)];

    public static byte[] Read(string input) => Directory.Exists(input)
        ? throw new DeblurException("no_pictures", "The folder has no picture that can be read, other than earlier results.")
        : Disk.Read(input);

    private static IEnumerable<string> PicturesIn(string path) => Directory.Exists(path)
        ? Directory.EnumerateFiles(path, "*", new EnumerationOptions { AttributesToSkip = FileAttributes.Hidden })
            .Where(file => !IsResult(file) && IsPicture(file))
            .Order(StringComparer.Ordinal)
        : [];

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
