namespace Deblur.Imaging;

/// <summary>How a result is written.</summary>
internal sealed record OutputFormat(
    PictureFormat Format, int Quality = JobSettings.DefaultQuality, bool Lossless = false, bool Deep = false)
{
    private const int LongestJpegSide = 65500;
    private const int LongestWebpSide = 16383;

    public bool KeepsEveryPixel => Format is PictureFormat.Png or PictureFormat.Tiff || (Format == PictureFormat.Webp && Lossless);

    public static OutputFormat Choose(JobSettings settings, PictureHeader input)
    {
        var fallback = input.IsLossless || input.HasAlpha || input.IsDeep ? PictureFormat.Png : PictureFormat.Jpeg;
        var format = settings.Format ?? (input.Format.IsWritable() ? input.Format : fallback);
        return new OutputFormat(
            format,
            settings.Quality ?? JobSettings.DefaultQuality,
            Lossless: input.IsLossless && settings.Quality is null,
            Deep: input.IsDeep && format is PictureFormat.Png or PictureFormat.Tiff);
    }

    public void CheckHolds(int width, int height)
    {
        var longest = Format switch { PictureFormat.Jpeg => LongestJpegSide, PictureFormat.Webp => LongestWebpSide, _ => int.MaxValue };
        if (Math.Max(width, height) > longest)
        {
            throw new DeblurException(
                ErrorCodes.TooLargeForFormat,
                $"The picture is {width} x {height}, and a side of a {Format.Title()} is at most {longest}. Ask for png or tiff.");
        }
    }
}
