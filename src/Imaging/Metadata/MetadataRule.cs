namespace Deblur.Imaging.Metadata;

/// <summary>Which of the input's metadata a result keeps.</summary>
internal enum MetadataRule
{
    /// <summary>All but the location.</summary>
    Default,
    All,
    None,
}
