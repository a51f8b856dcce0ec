namespace Deblur.Imaging.Formats;

/// <summary>By TIFF's numbers.</summary>
internal enum SampleKind
{
    Unsigned = 1,
    Signed,
    Float,
}

/// <summary>How a file stores a sample.</summary>
internal readonly record struct SampleType(SampleKind Kind, int Bits)
{
    /// <summary>Whether a <see cref="Picture"/> cannot hold it as it is.</summary>
    public bool IsWide => Kind != SampleKind.Unsigned || Bits > 16;

    /// <summary>The usual white, which scientific data is free to ignore.</summary>
    public double White => Kind == SampleKind.Float ? 1 : Math.Pow(2, Kind == SampleKind.Signed ? Bits - 1 : Bits) - 1;

    public override string ToString() =>
        $"{Bits}-bit {Kind switch { SampleKind.Float => "floats", SampleKind.Signed => "signed integers", _ => "integers" }}";
}
