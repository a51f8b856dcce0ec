using System.Security.Cryptography;
using System.Text.Json;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Options;

namespace Deblur.Api.Uploads;

/// <summary>What a client posted, before it is checked.</summary>
internal sealed class JobForm : IDisposable
{
    /// <summary>Text, by the option's proper name.</summary>
    public List<KeyValuePair<string, string?>> Fields { get; } = [];

    public List<UploadedFile> Files { get; } = [];

    public IEnumerable<JobOption> Given => JobOptions.All.Where(option => File(option) is not null || Text(option) is not null);

    public string? Text(JobOption option) =>
        Fields.Where(field => field.Key == option.Name)
            .Select(field => field.Value?.Trim())
            .FirstOrDefault(text => text is { Length: > 0 });

    /// <summary>The id in a field that names a job; null if the field is absent.</summary>
    public Guid? JobId(JobOption option) => Text(option) is not { } text ? null
        : Guid.TryParse(text, out var id) ? id
        : throw new DeblurException(ErrorCodes.InvalidValue, $"{option.Name} must be the id of a job.");

    public UploadedFile? File(JobOption option) => Files.FindAll(file => file.Option == option) switch
    {
        [] => null,
        [var file] => file,
        _ => throw new DeblurException(ErrorCodes.InvalidValue, $"{option.Name} is given twice. Give it once: a job has one picture."),
    };

    /// <summary>A hash of the content. A retry may change the order of fields, the boundary and file names.</summary>
    public async Task<string> FingerprintAsync()
    {
        var content = new SortedDictionary<string, string>(StringComparer.Ordinal);
        foreach (var option in JobOptions.All)
        {
            if (File(option) is { } file)
            {
                file.Content.Position = 0;
                content[option.Name] = Convert.ToHexString(await SHA256.HashDataAsync(file.Content));
            }
            else if (Text(option) is { } text)
            {
                content[option.Name] = text;
            }
        }

        return Convert.ToHexString(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(content)));
    }

    public void Dispose() => Files.ForEach(file => file.Dispose());
}
