namespace Deblur.Cli;

/// <summary>What a command line asks for.</summary>
/// <param name="Inputs">Files and folders, as typed.</param>
/// <param name="Job">The job that each input's bytes are put into.</param>
internal sealed record Request(IReadOnlyList<string> Inputs, JobInput Job)
{
    public string? Output { get; init; }

    public bool SaveKernel { get; init; }

    public bool Json { get; init; }

    public bool Force { get; init; }

    public bool Recursive { get; init; }

    public bool SkipExisting { get; init; }
}
