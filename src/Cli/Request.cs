namespace Deblur.Cli;

/// <summary>What a command line asks for.</summary>
/// <param name="Inputs">Files and folders, as typed.</param>
/// <param name="Options">The same for each input.</param>
internal sealed record Request(IReadOnlyList<string> Inputs, DeblurFileOptions Options)
{
    public string? Output { get; init; }

    public bool SaveKernel { get; init; }

    public bool Map { get; init; }

    public bool Json { get; init; }

    public bool Force { get; init; }

    public bool Recursive { get; init; }

    public bool SkipExisting { get; init; }
}
