namespace Deblur.Imaging;

/// <summary>Whether a file's picture is blurred.</summary>
public sealed class CheckReport
{
    internal CheckReport(CheckOutput output) => (Summary, Check) = (output.Report, output.Check);

    /// <summary>The verdict, the kind and size of the blur, and its map.</summary>
    public BlurCheck Check { get; }

    /// <summary>The time from decoding to the answer.</summary>
    public TimeSpan Elapsed => TimeSpan.FromSeconds(Summary.Metrics.Seconds);

    /// <summary>What the user should know, each with a code that a program can act on.</summary>
    public IReadOnlyList<Notice> Notices => Summary.Notices;

    internal JobReport Summary { get; }

    /// <summary>Writes the map as a small grey PNG. Black is sharp, and a blur of s pixels has the level 32 log2(1 + s).</summary>
    public void SaveMap(FileTarget output)
    {
        ArgumentNullException.ThrowIfNull(output);
        output.Write(MapFile.ToPng(Check.Map));
    }
}
