using Deblur.Imaging.Options;

namespace Deblur.Api.Uploads;

/// <summary>A file of the form, in a temporary file that lasts as long as the request.</summary>
internal sealed class UploadedFile(JobOption option, string name) : IDisposable
{
    public JobOption Option => option;

    public string Name => name;

    public FileStream Content { get; } = TemporaryFile.Open();

    public void Dispose() => Content.Dispose();
}
