namespace Deblur.Imaging.Metadata;

/// <summary>Which of the input's metadata a result keeps.</summary>
public enum MetadataRule
{
    /// <summary>All but the location.</summary>
    Default,

    /// <summary>The location too, and a motion photo's clip.</summary>
    All,

    /// <summary>Only what the pixels would look wrong without, such as the colour profile.</summary>
    None,
}
