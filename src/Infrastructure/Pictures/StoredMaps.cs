using System.Net.Mime;
using System.Text.Json;
using Deblur.Imaging;
using Deblur.Infrastructure.Jobs;

namespace Deblur.Infrastructure.Pictures;

/// <summary>How a job's map of the blur is stored: as its numbers, from which the picture is drawn when it is asked for.</summary>
internal static class StoredMaps
{
    private static readonly JsonSerializerOptions Json = JsonSerializerOptions.Web;

    public static JobFile AsFile(BlurMap map) =>
        new(FileRole.Map, MediaTypeNames.Application.Json, JsonSerializer.SerializeToUtf8Bytes(MapFile.Numbers(map), Json));

    /// <returns>Null if the job has made no check.</returns>
    /// <exception cref="FileErasedException">The job has been erased since it was read.</exception>
    public static async Task<MapNumbers?> ReadMapAsync(this PictureStore pictures, Job job, CancellationToken cancellation) =>
        job.Report?.Check is null ? null : JsonSerializer.Deserialize<MapNumbers>(
            await pictures.ReadAsync(job.Id, FileRole.Map, cancellation) ?? throw new FileErasedException(), Json);
}
