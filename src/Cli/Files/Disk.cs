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

    public static byte[] Read(string path)
    {
        try
        {
            return File.ReadAllBytes(path);
        }
        catch (Exception fault) when (fault is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new DeblurException("file_not_found", "There is no such file.");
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

        var folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        var partial = Path.Combine(folder, $".deblur-{Path.GetRandomFileName()}.tmp");
        try
        {
            Directory.CreateDirectory(folder);
            File.WriteAllBytes(partial, bytes);
            File.Move(partial, path, replace);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            if (File.Exists(partial))
            {
                File.Delete(partial);
            }

            throw new DeblurException("unwritable_output", $"{path} cannot be written. {fault.Message.Replace(partial, path)}");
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
