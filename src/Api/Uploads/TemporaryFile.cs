namespace Deblur.Api.Uploads;

internal static class TemporaryFile
{
    /// <summary>An empty file that is gone once it is closed.</summary>
    public static FileStream Open()
    {
        // Where an open file can be unlinked, not even a killed process leaves a user's picture behind.
        var path = Path.GetTempFileName();
        var onClose = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        var file = new FileStream(path, new FileStreamOptions { Access = FileAccess.ReadWrite, Options = onClose });
        if (onClose == FileOptions.None)
        {
            File.Delete(path);
        }

        return file;
    }
}
