using Deblur.Imaging.Formats;

namespace Deblur.Imaging.Codecs;

internal static class HeaderReading
{
    extension(PictureHeader)
    {
        /// <summary>Reads a seekable stream from its start, synchronously, and leaves it open at its start.</summary>
        /// <exception cref="DeblurException">It is not a picture that we read, or is damaged, or too large.</exception>
        public static PictureHeader Read(Stream stream, long maxPixels = PictureHeader.DefaultMaxPixels)
        {
            var file = PictureFile.Open(stream, maxPixels);
            stream.Position = 0;
            return file.Header;
        }
    }
}
