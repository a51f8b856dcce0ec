using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Deblur.Cli.Tests;

internal sealed record Run(int Status, string Output, string Error)
{
    public JsonNode[] Lines => [.. Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)!)];
}

/// <summary>A scratch folder in which the real command runs.</summary>
internal sealed class Shell : IDisposable
{
    public static readonly string Command = Path.Combine(AppContext.BaseDirectory, "deblur.dll");

    private static readonly TimeSpan Deadline = TimeSpan.FromMinutes(4);

    private readonly string _folder = Directory.CreateTempSubdirectory("deblur-cli-").FullName;

    /// <summary>Every file, by its path from the folder.</summary>
    public string[] Files =>
    [
        .. Directory.GetFiles(_folder, "*", SearchOption.AllDirectories)
            .Select(file => Path.GetRelativePath(_folder, file))
            .Order(StringComparer.Ordinal),
    ];

    public byte[] this[string name]
    {
        get => File.ReadAllBytes(Path.Combine(_folder, name));
        set
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(_folder, name))!);
            File.WriteAllBytes(Path.Combine(_folder, name), value);
        }
    }

    public static byte[] Sample(string name) => File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Files", name));

    public static async Task<Run> Finish(Process process)
    {
        using (process)
        {
            try
            {
                var texts = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync())
                    .WaitAsync(Deadline);
                await process.WaitForExitAsync();
                return new Run(process.ExitCode, texts[0], texts[1]);
            }
            finally
            {
                process.Kill(entireProcessTree: true);
            }
        }
    }

    /// <summary>Runs <c>deblur</c> with the words of <paramref name="line"/>, then with <paramref name="more"/> as they are.</summary>
    public Task<Run> Deblur(string line, params string[] more) =>
        Finish(Start("dotnet", [Command, .. line.Split(' ', StringSplitOptions.RemoveEmptyEntries), .. more]));

    /// <summary>Runs a line of <c>sh</c>, in which <c>deblur</c> is the command.</summary>
    public Task<Run> Script(string line) => Finish(Start("sh", "-c", $"deblur() {{ dotnet '{Command}' \"$@\"; }}; {line}"));

    public Process Start(string program, params string[] arguments) => Process.Start(new ProcessStartInfo(program, arguments)
    {
        WorkingDirectory = _folder,
        RedirectStandardInput = true,
        RedirectStandardOutput = true,
        RedirectStandardError = true,

        // A locale with decimal commas, which must change nothing.
        Environment = { ["LANG"] = "de_DE.UTF-8" },
    })!;

    public void Dispose() => Directory.Delete(_folder, recursive: true);
}
