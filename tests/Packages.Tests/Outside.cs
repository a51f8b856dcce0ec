using System.Diagnostics;
using System.Reflection;

namespace Deblur.Packages.Tests;

/// <summary>A folder outside the checkout, where commands run as a user would type them.</summary>
internal sealed class Outside : IDisposable
{
    public static readonly TimeSpan Deadline = TimeSpan.FromMinutes(10);

    public static readonly string Checkout =
        typeof(Outside).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == "Checkout").Value!;

    private readonly string _folder = Directory.CreateTempSubdirectory("deblur-packages-").FullName;

    public string this[string name] => Path.Combine(_folder, name);

    /// <summary>Runs a command, which must succeed, and returns its standard output.</summary>
    public async Task<string> Run(string program, params string[] arguments)
    {
        using var process = Start(program, arguments);
        try
        {
            var texts = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync())
                .WaitAsync(Deadline);
            await process.WaitForExitAsync();
            Assert.True(process.ExitCode == 0, $"{program} {string.Join(' ', arguments)}\n{string.Concat(texts)}");
            return texts[0];
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }

    public Process Start(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = _folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // What the test runner, a git hook or an operator set must not reach a new user's commands.
        string[] foreign = ["MSBuild", "GIT_", "ConnectionStrings__", "Auth__", "ASPNETCORE_"];
        foreach (var name in start.Environment.Keys.ToList())
        {
            if (foreign.Any(prefix => name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase)))
            {
                start.Environment.Remove(name);
            }
        }

        // A build node that stayed would keep the output open. The analyzers have run in the build that made these tests.
        start.Environment["MSBUILDDISABLENODEREUSE"] = "1";
        start.Environment["RunAnalyzers"] = "false";
        return Process.Start(start)!;
    }

    public void Dispose()
    {
        // Git makes its objects read-only, and Windows will not delete those.
        foreach (var file in new DirectoryInfo(_folder).EnumerateFiles("*", SearchOption.AllDirectories).Where(file => file.IsReadOnly))
        {
            file.IsReadOnly = false;
        }

        Directory.Delete(_folder, recursive: true);
    }
}
