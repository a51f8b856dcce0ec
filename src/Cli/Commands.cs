using System.CommandLine;
using System.CommandLine.Help;

namespace Deblur.Cli;

/// <summary>The grammar of <c>deblur</c>.</summary>
internal static class Commands
{
    public static int Run(string[] arguments, CancellationToken cancellation)
    {
        var root = new Command("deblur", "Works out a photograph's blur from the picture alone, and removes it.");
        var deblur = new Flags(root, JobOptions.All);
        root.SetAction(parsed => DeblurCommand.Run(deblur.Read(parsed), cancellation));

        var compare = new Command("compare", "Run every method, and write one sheet of their results and kernels.");
        var compared = new Flags(compare, CompareCommand.Options);
        compare.SetAction(parsed => CompareCommand.Run(compared.Read(parsed), cancellation));

        var json = new Option<bool>("--json") { Description = "Print them as JSON." };
        var methods = new Command("methods", "List the methods and their parameters.") { json };
        methods.SetAction(parsed => MethodsCommand.Run(parsed.GetValue(json)));

        var help = new HelpOption("--help", "-h");
        help.Action = new HelpWithExamples((HelpAction)help.Action!);
        root.Options.Add(help);
        root.Options.Add(new VersionOption());
        root.Subcommands.Add(compare);
        root.Subcommands.Add(methods);

        // A file's name may begin with @, which would otherwise name a file of arguments.
        var parsed = root.Parse(LowerFlags(arguments), new ParserConfiguration { ResponseFileTokenReplacer = null });
        return parsed.Errors is [var error, ..]
            ? throw new UsageException(error.Message)
            : parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
    }

    // Names are read in any letter case. What follows an equals sign or a lone -- is not a name.
    private static string[] LowerFlags(string[] arguments)
    {
        var flags = arguments.TakeWhile(argument => argument != "--").Count();
        return [.. arguments.Select((argument, i) => i < flags && argument.StartsWith("--", StringComparison.Ordinal) ? Lower(argument) : argument)];

        static string Lower(string flag) => flag.Split('=', 2) is [var name, var value] ? $"{name.ToLowerInvariant()}={value}" : flag.ToLowerInvariant();
    }
}
