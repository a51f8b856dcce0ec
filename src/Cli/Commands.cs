using System.CommandLine;
using System.CommandLine.Help;
using Deblur.Imaging.Options;

namespace Deblur.Cli;

/// <summary>The grammar of <c>deblur</c>.</summary>
internal static class Commands
{
    public static int Run(string[] arguments, CancellationToken cancellation)
    {
        var root = new Command("deblur", "Works out a photograph's blur from the picture alone, and removes it.")
        {
            Check(cancellation),
            Compare(cancellation),
            Methods(),
        };

        // A command has flags of its own, and takes nothing before its name.
        var named = root.Subcommands.FirstOrDefault(command => command.Name == arguments.FirstOrDefault());
        if (named is null)
        {
            var flags = new Flags(root, JobOptions.All);
            root.SetAction(parsed => new DeblurCommand(flags.Read(parsed), cancellation).Run());
        }

        var help = new HelpOption("--help", "-h");
        help.Action = new HelpWithExamples((HelpAction)help.Action!);
        root.Options.Add(help);
        root.Options.Add(new VersionOption());

        // A file's name may begin with @, which would otherwise name a file of arguments.
        var parsed = root.Parse(LowerFlags(arguments), new ParserConfiguration { ResponseFileTokenReplacer = null });
        var chosen = parsed.CommandResult.Command;
        if (chosen != (named ?? root) && parsed.Action is not HelpWithExamples)
        {
            throw new UsageException($"The command {chosen.Name} must come first. For a file of that name, write ./{chosen.Name}.");
        }

        return parsed.Errors is [var error, ..]
            ? throw new UsageException(error.Message)
            : parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
    }

    private static Command Check(CancellationToken cancellation)
    {
        var command = new Command("check", "Say whether pictures are blurred, the most blurred first. It is quick, and changes nothing.");
        var flags = new Flags(command, [], JobTask.Check);
        command.SetAction(parsed => new CheckCommand(flags.Read(parsed), cancellation).Run());
        return command;
    }

    private static Command Compare(CancellationToken cancellation)
    {
        var command = new Command("compare", "Run every method, and write one sheet of their results and kernels.");
        var flags = new Flags(command, CompareCommand.Options);
        command.SetAction(parsed => new CompareCommand(flags.Read(parsed), cancellation).Run());
        return command;
    }

    private static Command Methods()
    {
        var json = new Option<bool>("--json") { Description = "Print them as JSON." };
        var command = new Command("methods", "List the methods and their parameters.") { json };
        command.SetAction(parsed => MethodsCommand.Run(parsed.GetValue(json)));
        return command;
    }

    // Names are read in any letter case. What follows an equals sign or a lone -- is not a name.
    private static string[] LowerFlags(string[] arguments)
    {
        var before = arguments.TakeWhile(argument => argument != "--").ToList();
        return [.. before.Select(Lower), .. arguments[before.Count..]];

        static string Lower(string argument) => argument.Split('=')[0] is ['-', '-', ..] name
            ? name.ToLowerInvariant() + argument[name.Length..]
            : argument;
    }
}
