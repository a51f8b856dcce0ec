namespace Deblur.Imaging.Formats;

/// <summary>How a result is written.</summary>
internal sealed record OutputFormat(PictureFormat Format, int Quality, bool Lossless = false, bool Deep = false)
{
    /// <summary>On photographs, more effort than this takes several times as long for a few percent of the size.</summary>
    public const int DeflateLevel = 2;

    private const int LongestJpegSide = 65500;
    private const int LongestWebpSide = 16383;

    public bool KeepsEveryPixel => KeepsValues || Format == PictureFormat.Png || (Format == PictureFormat.Webp && Lossless);

    /// <summary>Whether it holds samples of any type, in their own scale.</summary>
    public bool KeepsValues => Format is PictureFormat.Tiff or PictureFormat.Fits;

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
