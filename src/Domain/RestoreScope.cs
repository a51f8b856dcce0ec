namespace Deblur;

/// <summary>Where a blur is removed.</summary>
public enum RestoreScope
{
    /// <summary>Wherever it fits the picture.</summary>
    Auto,

    /// <summary>Only inside <see cref="DeblurOptions.Region"/>.</summary>
    Region,

    /// <summary>Everywhere.</summary>
    All,
}
