using Deblur.Imaging.Formats;

namespace Deblur.Imaging;

/// <summary>Deblurs and checks picture files, as the command line does. It may be called from several threads at once.</summary>
public static class FileDeblurrer
{
    /// <summary>Writes a sharp picture: upright, with the input's colours and metadata. One that is left alone is written too.</summary>
    /// <param name="input">The blurred picture: a path, a stream or bytes.</param>
    /// <param name="output">A path, whose extension sets the format, or a stream. Nothing is written unless the work succeeds.</param>
    /// <param name="options">Left out, everything is found from the picture.</param>
    /// <param name="progress">Called often, from the working threads, one call at a time.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="DeblurException">A file's content or an option is wrong, and trying again will not help.</exception>
    /// <exception cref="IOException">A file or a stream cannot be read or written.</exception>
    public static DeblurReport Deblur(
        FileSource input,
        FileTarget output,
        DeblurFileOptions? options = null,
        IProgress<DeblurProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(input);
        ArgumentNullException.ThrowIfNull(output);
        options ??= new DeblurFileOptions();
        var job = Job(input, options with { Format = FormatFor(output, options.Format) }, cancellation) with
        {
            Kernel = Read(options.Kernel) is { } kernel ? KernelFile.Read(kernel) : null,
            Mask = Read(options.Mask),
            Reference = Read(options.Reference),
            ReferenceKernel = Read(options.ReferenceKernel) is { } truth ? KernelFile.Read(truth) : null,
            OnEncoding = options.OnEncoding,
        };
        var result = Pipeline.Run(job, progress, cancellation);
        output.Write(result.Picture.Bytes);
        return new DeblurReport(result);

        byte[]? Read(FileSource? file) => file?.Read(options.MaxBytes, cancellation);
    }

    /// <summary>Says whether a picture is blurred, how, and where. It takes a small part of the time that deblurring does.</summary>
    /// <param name="input">The picture: a path, a stream or bytes.</param>
    /// <param name="options">Only the limits and the cores count.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="DeblurException">The file is not a picture that is read, is damaged, or is too large.</exception>
    /// <exception cref="IOException">The file or the stream cannot be read.</exception>
    public static CheckReport Check(FileSource input, DeblurFileOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(input);
        var job = Job(input, options ?? new DeblurFileOptions(), cancellation) with { Settings = new() { Task = JobTask.Check } };
        return new CheckReport(Pipeline.RunCheck(job, null, cancellation));
    }

    private static JobInput Job(FileSource input, DeblurFileOptions options, CancellationToken cancellation) =>
        new(input.Read(options.MaxBytes, cancellation), options) { MaxPixels = options.MaxPixels, Cores = options.Cores };

    private static PictureFormat? FormatFor(FileTarget output, PictureFormat? asked) => output.Format is not { } named ? asked
        : asked is { } other && other != named ? throw new DeblurException(
            ErrorCodes.InvalidValue, $"The output names a {named.Title()} file, and Format asks for {other.Title()}. Leave Format out.")
        : named;
}
