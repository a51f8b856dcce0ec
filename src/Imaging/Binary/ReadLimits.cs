namespace Deblur.Imaging.Binary;

/// <summary>What a file's structure may cost, whatever it claims.</summary>
internal static class ReadLimits
{
    /// <summary>The most chunks or segments that are looked through, which bounds the time that a header takes.</summary>
    public const int MostParts = 100_000;

    /// <summary>The most bytes that are read of any one kind of metadata.</summary>
    public const int LongestMetadata = 4 << 20;
}
