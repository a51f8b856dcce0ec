using Deblur.Mapping;

namespace Deblur;

/// <summary>
/// The blur at each place of a picture, on a grid that spans it. Each list has a value for each cell, in rows from the top. Immutable.
/// </summary>
public sealed class BlurMap
{
    private readonly float[] _sizes, _angles, _detail;
    private readonly BlurKind[] _kinds;

    internal BlurMap(CellGrid grid)
    {
        var cells = grid.WithBlanksFilled();
        (Grid, Width, Height) = (grid, grid.Width, grid.Height);
        _sizes = Array.ConvertAll(cells, cell => cell.IsBlurred ? cell.Size : 0);
        (_angles, _kinds) = (Array.ConvertAll(cells, cell => cell.Angle), Array.ConvertAll(cells, cell => cell.Kind));
        _detail = Array.ConvertAll(cells, cell => cell.Detail);
    }

    /// <summary>Cells in a row.</summary>
    public int Width { get; }

    /// <summary>Rows.</summary>
    public int Height { get; }

    /// <summary>
    /// The blur's longest extent in the picture's pixels, or 0 where it is sharp. A place with nothing to see has its neighbours' value.
    /// </summary>
    public ReadOnlySpan<float> Sizes => _sizes;

    /// <summary>The blur's direction, from 0 to 180 degrees anticlockwise from the right. Defocus has none to speak of.</summary>
    public ReadOnlySpan<float> Angles => _angles;

    /// <summary>The blur's kind, where it has a size.</summary>
    public ReadOnlySpan<BlurKind> Kinds => _kinds;

    /// <summary>From 0 to 1: the chance that there is anything to see, sharp or blurred.</summary>
    public ReadOnlySpan<float> Detail => _detail;

    internal CellGrid Grid { get; }
}
