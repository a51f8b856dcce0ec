using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Options;

namespace Deblur.Cli;

/// <summary>The arguments of a command that takes pictures: a job's options, as they are declared, and the command line's own.</summary>
internal sealed class Flags
{
    private readonly Dictionary<JobOption, Option> _job;
    private readonly Argument<string[]> _inputs = new("INPUT")
    {
        Description = $"Pictures, folders of them, or - for standard input: {PictureFormats.Readable}.",
    };

    private readonly Option<string> _output = new("--output", "-o")
    {
        Description = "A file, whose extension sets the format; a folder; or - for standard output. Left out, beside the input.",
        HelpName = "PATH",
    };

    private readonly Option<bool> _saveKernel = Switch(
        "--save-kernel", "Write the kernel beside the result, as NAME.kernel.csv, and a blur that varies as NAME.field.json too.");

    private readonly Option<bool> _map = Switch("--map", "Draw the blur over the picture, as NAME.map.png.");
    private readonly Option<bool> _json = Switch("--json", "Print one line of JSON for each result.");
    private readonly Option<bool> _force = Switch("--force", "Replace files that exist.");
    private readonly Option<bool> _recursive = Switch("--recursive", "Search folders in depth. An output folder gets the same tree.");
    private readonly Option<bool> _skipExisting = Switch("--skip-existing", "Pass over inputs that have a result, to resume a batch.");
    private readonly Option<string> _threads = new("--threads") { Description = "The most cores to use. [default: all]", HelpName = "N" };
    private readonly Option<string> _maxPixels = new("--max-pixels")
    {
        Description = $"Refuse larger pictures. [default: {PictureHeader.DefaultMaxPixels}]",
        HelpName = "N",
    };

    private readonly bool _onlyChecks;

    /// <param name="command">Is given the arguments.</param>
    /// <param name="options">Those of a job that it takes.</param>
    /// <param name="task">What it does with a picture.</param>
    public Flags(Command command, IEnumerable<JobOption> options, JobTask task = JobTask.Deblur)
    {
        _onlyChecks = task == JobTask.Check;
        _job = options.Where(option => option.Flag is not null).ToDictionary(option => option, Declare);
        command.Arguments.Add(_inputs);
        Option[] flags = _onlyChecks
            ? [_map, _output, _json, _force, _recursive, _threads, _maxPixels]
            : [_output, .. _job.Values, _saveKernel, _json, _force, _recursive, _skipExisting, _threads, _maxPixels];
        foreach (var flag in flags)
        {
            command.Options.Add(flag);
        }
    }

    public Request Read(ParseResult parsed)
    {
        var inputs = ReadInputs(parsed);
        var typed = _job.ToDictionary(flag => flag.Key, flag => Text(parsed, flag.Value));
        var fields = typed
            .Where(field => field.Key.Type != OptionType.File)
            .Select(field => KeyValuePair.Create(field.Key.Name, field.Value));
        var options = JobOptions.Parse(fields, new DeblurFileOptions()) with
        {
            Kernel = Load(JobOptions.Kernel),
            Mask = Load(JobOptions.Mask),
            Reference = Load(JobOptions.Reference),
            ReferenceKernel = Load(JobOptions.ReferenceKernel),
            MaxPixels = Count(parsed, _maxPixels) ?? PictureHeader.DefaultMaxPixels,
            Cores = new CoreBudget((int)Math.Min(Count(parsed, _threads) ?? int.MaxValue, Environment.ProcessorCount)),
        };
        var pipesPicture = inputs is [Disk.Standard] && (!_onlyChecks || parsed.GetValue(_map));
        return new Request(inputs, options)
        {
            Output = parsed.GetValue(_output) is { Length: > 0 } output ? output : pipesPicture ? Disk.Standard : null,
            SaveKernel = parsed.GetValue(_saveKernel),
            Map = parsed.GetValue(_map),
            Json = parsed.GetValue(_json),
            Force = parsed.GetValue(_force),
            Recursive = parsed.GetValue(_recursive),
            SkipExisting = parsed.GetValue(_skipExisting),
        };

        // A kernel that cannot be read is wrong usage, so it is tried before any input is.
        FileSource? Load(JobOption option)
        {
            var path = typed.GetValueOrDefault(option);
            try
            {
                var bytes = string.IsNullOrEmpty(path) ? null : Disk.Read(path);
                if (bytes is not null && (option == JobOptions.Kernel || option == JobOptions.ReferenceKernel))
                {
                    KernelFile.Read(bytes);
                }

                return bytes is null ? null : new FileSource(bytes);
            }
            catch (DeblurException fault)
            {
                throw new UsageException($"{option.Flag} {path}: {fault.Message}");
            }
        }
    }

    private string[] ReadInputs(ParseResult parsed)
    {
        var inputs = parsed.GetValue(_inputs) ?? [];

        // The parser takes whatever it does not know for an input.
        if (inputs.FirstOrDefault(input => input is ['-', _, ..] && !Path.Exists(input)) is { } unknown)
        {
            var known = parsed.CommandResult.Command.Options.Select(option => option.Name);
            var hint = Spelling.Near(unknown.Split('=')[0], known) is { } meant ? $" Did you mean '{meant}'?" : "";
            throw new UsageException($"There is no option {Spelling.Quote(unknown)}.{hint}");
        }

        return inputs.Length > 0 ? inputs : throw new UsageException("Name a picture, or a folder of pictures.");
    }

    private static Option<bool> Switch(string flag, string description) =>
        new(flag) { Description = description, Arity = ArgumentArity.Zero };

    private static Option Declare(JobOption option)
    {
        var choices = option.Allowed.Count > 0 ? $" One of {string.Join(", ", option.Allowed)}." : "";
        var description = option.Description + choices + (option.Default is null ? "" : $" [default: {option.Default}]");
        return option.Type switch
        {
            OptionType.Switch => Switch(option.Flag!, option.Description),
            OptionType.Parameters => new Option<string[]>(option.Flag!) { Description = description, HelpName = "NAME=VALUE" },
            OptionType.Choice => Value("NAME"),
            OptionType.File => Value("FILE"),
            OptionType.Text => Value(option.Name.ToUpperInvariant()),
            _ => Value("N"),
        };

        Option<string> Value(string name) => new(option.Flag!) { Description = description, HelpName = name };
    }

    /// <summary>A flag's value as the text of a form field.</summary>
    private static string? Text(ParseResult parsed, Option flag) => flag switch
    {
        Option<bool> on => parsed.GetValue(on) ? "true" : null,
        Option<string[]> many =>
            parsed.GetValue(many) is { Length: > 0 } pairs ? $"{{{string.Join(',', pairs.Select(JsonMember))}}}" : null,
        _ => parsed.GetValue((Option<string>)flag),
    };

    private static string JsonMember(string pair) => pair.Split('=', 2) is [var name, var value]
        ? $"\"{JsonEncodedText.Encode(name)}\":\"{JsonEncodedText.Encode(value)}\""
        : throw new UsageException($"--set takes name=value, not {Spelling.Quote(pair)}.");

    private static long? Count(ParseResult parsed, Option<string> flag) => parsed.GetValue(flag) switch
    {
        null => null,
        var text when long.TryParse(text, CultureInfo.InvariantCulture, out var count) && count > 0 => count,
        var text => throw new UsageException($"{flag.Name} is {Spelling.Quote(text)}, and must be a whole number from 1 up."),
    };
}
