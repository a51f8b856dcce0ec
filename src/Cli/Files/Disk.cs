namespace Deblur.Cli;

/// <summary>Reads and writes whole files, with errors that name the cause.</summary>
internal static class Disk
{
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
}
