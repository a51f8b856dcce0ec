using Deblur.Mapping;
using Deblur.Methods;
using Deblur.Ranges;

namespace Deblur;

/// <summary>Takes a blurred picture, works out the blur from the picture alone, and returns a sharp one.</summary>
public static class Deblurrer
{
    /// <summary>The methods, with the default first.</summary>
    public static IReadOnlyList<MethodInfo> Methods { get; } = [.. MethodCatalogue.All.Select(method => method.Info)];

    /// <summary>Deblurs a picture. On one machine, the same picture and options always give the same result.</summary>
    /// <param name="picture">The blurred picture, which is not changed.</param>
    /// <param name="options">Left out, everything is found from the picture.</param>
    /// <param name="progress">Called often, from the working threads, one call at a time.</param>
    /// <param name="cancellation">Stops the work within a fraction of a second.</param>
    /// <exception cref="DeblurException">An option is wrong, or does not fit the picture.</exception>
    public static DeblurResult Deblur(
        Picture picture,
        DeblurOptions? options = null,
        IProgress<DeblurProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(picture);
        options ??= new DeblurOptions();
        return RunContext.Run(run => Run(picture, options, ValueRange.Full, run).Result, options.Cores, progress, cancellation);
    }

    /// <summary>Says whether a picture is blurred, how, and where. It takes a small part of the time that deblurring does.</summary>
    /// <param name="picture">The picture, which is not changed.</param>
    /// <param name="cores">The cores to work on, which never change the answer. Left out, <see cref="CoreBudget.Shared"/>.</param>
    /// <param name="cancellation">Stops the work within a fraction of a second.</param>
    public static BlurCheck Check(Picture picture, CoreBudget? cores = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(picture);
        return RunContext.Run(run => Check(picture, run), cores ?? CoreBudget.Shared, null, cancellation);
    }

    /// <summary>The same, as a part of a larger call, whose cores it uses.</summary>
    internal static BlurCheck Check(Picture picture, RunContext run) =>
        Verdict.On(MapReader.Read(Stretching.ForMeasuring(picture), run));

    /// <summary>The same from a copy that a decoder has already shrunk, with sizes in the pixels of <paramref name="frame"/>.</summary>
    internal static BlurCheck Check(Picture shrunk, int shrink, Region frame, RunContext run)
    {
        var grid = MapReader.Read(Stretching.ForMeasuring(shrunk), run);
        return Verdict.On(new CellGrid([.. grid.Cells.Select(cell => cell with { Size = cell.Size * shrink })], grid.Width, frame));
    }

    /// <summary>Deblurs as a part of a larger call, whose cores it uses, and which may have more room than 16 bits.</summary>
    internal static (DeblurResult Result, Correction Correction) Run(
        Picture picture, DeblurOptions options, ValueRange room, RunContext run)
    {
        OptionRules.Check(options, picture.Width, picture.Height);
        return Stretching.Run(picture, options, room, run);
    }
}
