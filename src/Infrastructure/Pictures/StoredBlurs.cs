using System.Net.Mime;
using System.Text;
using Deblur.Blurs;
using Deblur.Imaging;
using Deblur.Imaging.Fields;
using Deblur.Infrastructure.Jobs;

namespace Deblur.Infrastructure.Pictures;

/// <summary>How a job's blur is stored: always its kernel, and its field too where the kernel does not say it all.</summary>
internal static class StoredBlurs
{
    public static IEnumerable<JobFile> AsFound(BlurField blur) =>
        blur.IsOneKernel ? [Csv(FileRole.Kernel, blur)] : [Csv(FileRole.Kernel, blur), Json(FileRole.Field, blur)];

    /// <summary>For another job to use. Its light goes into that job's settings.</summary>
    public static JobFile AsGiven(BlurField blur) =>
        blur.IsOneKernel ? Csv(FileRole.GivenKernel, blur) : Json(FileRole.GivenField, blur);

    /// <returns>Null if the job has removed no blur.</returns>
    /// <exception cref="FileErasedException">The job has been erased since it was read.</exception>
    public static async Task<BlurField?> ReadBlurAsync(this PictureStore pictures, Job job, CancellationToken cancellation)
    {
        if (job.Report is not { Field: { } field } report)
        {
            return null;
        }

        var bytes = await pictures.ReadAsync(job.Id, FileRole.Field, cancellation)
            ?? (field.Kind == FieldKind.Uniform ? await pictures.ReadAsync(job.Id, FileRole.Kernel, cancellation) : null);
        var file = KernelFile.Read(bytes ?? throw new FileErasedException());
        return file.Field ?? new UniformBlur(file.Kernel).In(report.Light ?? Light.Auto);
    }

    /// <summary>The blur as a field's JSON. One that varies can have tens of megabytes, so it is fetched as it is read.</summary>
    /// <inheritdoc cref="ReadBlurAsync"/>
    public static async Task<JobFile?> OpenFieldAsync(this PictureStore pictures, Job job, CancellationToken cancellation) =>
        job.Report?.Field is { Kind: not FieldKind.Uniform }
            ? await pictures.OpenAsync(job.Id, FileRole.Field, cancellation) ?? throw new FileErasedException()
            : await pictures.ReadBlurAsync(job, cancellation) is { } blur ? Json(FileRole.Field, blur) : null;

    private static JobFile Csv(FileRole role, BlurField blur) =>
        new(role, MediaTypeNames.Text.Csv, Encoding.UTF8.GetBytes(KernelFile.ToCsv(blur.Kernel)));

    private static JobFile Json(FileRole role, BlurField blur) => new(role, MediaTypeNames.Application.Json, FieldJson.Write(blur));
}
