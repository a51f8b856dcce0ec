using Deblur.Imaging.Options;

namespace Deblur.Api.Uploads;

/// <summary>A file of the form, in a temporary file that lasts as long as the request.</summary>
internal sealed class UploadedFile(JobOption option, string name) : IDisposable
{
    public JobOption Option => option;

    public string Name => name;

    public FileStream Content { get; } = OpenTemporary();

    public void Dispose() => Content.Dispose();

    private static FileStream OpenTemporary()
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
