namespace Deblur.Imaging.Options;

internal enum OptionType
{
    File,
    Text,
    Choice,
    Integer,
    Number,
    Switch,

    /// <summary>A JSON object of numbers; on the command line, <c>name=value</c> any number of times.</summary>
    Parameters,
}

/// <summary>An option of a job, as the form, the OpenAPI document and the command line show it.</summary>
/// <param name="Name">The form field.</param>
/// <param name="Flag">The command line's flag; null where it has none.</param>
/// <param name="Type">What it takes.</param>
/// <param name="Description">What it does.</param>
internal sealed record JobOption(string Name, string? Flag, OptionType Type, string Description)
{
    /// <summary>The values of a <see cref="OptionType.Choice"/>.</summary>
    public IReadOnlyList<string> Allowed { get; init; } = [];

    public double? Min { get; init; }

    public double? Max { get; init; }

    public string? Default { get; init; }

    public string? Example { get; init; }

    /// <summary>Puts typed text into the settings; null for files, and for what only the service understands.</summary>
    public Func<JobSettings, OptionValue, JobSettings>? Apply { get; init; }
}
