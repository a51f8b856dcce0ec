using System.Diagnostics;

namespace Deblur.Harness;

public static class Command
{
    /// <summary>Runs a program to its end and gives its output, or throws with it.</summary>
    public static async Task<string> RunAsync(params string[] words)
    {
        using var process = Process.Start(new ProcessStartInfo(words[0], words[1..])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = Path.GetTempPath(),
        })!;
        var output = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        return process.ExitCode == 0
            ? output[0]
            : throw new InvalidOperationException($"{string.Join(' ', words)}: {string.Concat(output)}");
    }
}
