namespace Deblur.Cli;

/// <summary>Reads and writes whole files, with errors that name the cause.</summary>
internal static class Disk
{
    /// <summary>The name of standard input as an input, and of standard output as an output.</summary>
    public const string Standard = "-";

    public static byte[] ReadStandardInput()
    {
        using var bytes = new MemoryStream();
        using var input = Console.OpenStandardInput();
        input.CopyTo(bytes);
        return bytes.ToArray();
    }

    /// <summary>.NET replaces the bytes of a name that are not UTF-8, and can then no longer find the file.</summary>
    public static bool IsMisnamed(string path) => path.Contains('\uFFFD', StringComparison.Ordinal) && !Path.Exists(path);

    public static byte[] Read(string path)
    {
        try
        {
            return File.ReadAllBytes(path);
        }
        catch (Exception fault) when (fault is FileNotFoundException or DirectoryNotFoundException)
        {
            throw IsMisnamed(path)
                ? new DeblurException(
                    "unreadable_file", "The name is not valid UTF-8, so it cannot be opened. Rename it, or pipe it in: deblur - < FILE.")
                : new DeblurException("file_not_found", "There is no such file.");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new DeblurException("unreadable_file", $"The file cannot be read. {fault.Message}");
        }
    }

    /// <summary>The file appears under its name complete, or not at all.</summary>
    public static void Write(string path, byte[] bytes, bool replace)
    {
        if (path == Standard)
        {
            WriteStandardOutput(bytes);
            return;
        }

        try
        {
            new FileTarget(path).Write(bytes, replace);
        }
        catch (IOException fault)
        {
            throw new DeblurException("unwritable_output", fault.Message);
        }
    }

    private static void WriteStandardOutput(byte[] bytes)
    {
        try
        {
            using var output = Console.OpenStandardOutput();
            output.Write(bytes);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new DeblurException("unwritable_output", $"Standard output cannot be written. {fault.Message}");
        }
    }
}
