namespace Deblur.Imaging.Binary;

internal static class Inflating
{
    /// <summary>As much as can be read, up to about a limit: damaged metadata is no reason to refuse a file. Closes it.</summary>
    public static byte[] Inflate(this Stream compressed, int most)
    {
        using var inflated = new MemoryStream();
        using (compressed)
        {
            try
            {
                Span<byte> buffer = stackalloc byte[4096];
                while (inflated.Length < most && compressed.Read(buffer) is > 0 and var count)
                {
                    inflated.Write(buffer[..count]);
                }
            }
            catch (Exception fault) when (fault is InvalidDataException or InvalidOperationException or IOException)
            {
                return inflated.ToArray();
            }
        }

        return inflated.ToArray();
    }
}
