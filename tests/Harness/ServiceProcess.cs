using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Deblur.Harness;

/// <summary>An API or a worker, as a process of its own.</summary>
public sealed partial class ServiceProcess : IAsyncDisposable
{
    private readonly Process _process;
    private readonly ConcurrentQueue<string> _log = new();
    private readonly TaskCompletionSource<Uri> _url = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Runs a command with these settings, in their environment spelling. <see cref="ListeningAsync"/> waits for it.</summary>
    public ServiceProcess(string[] command, IEnumerable<KeyValuePair<string, string>> settings)
    {
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = Path.GetTempPath(),
        };

        // The developer's own settings must not reach it.
        foreach (var name in start.Environment.Keys.Where(name => OurSetting().IsMatch(name)).ToList())
        {
            start.Environment.Remove(name);
        }

        // A killed runtime would leave its diagnostic sockets in the temporary folder.
        start.Environment["DOTNET_EnableDiagnostics"] = "0";
        start.Environment["AWS_EC2_METADATA_DISABLED"] = "true";
        start.Environment["ASPNETCORE_URLS"] = "http://127.0.0.1:0";
        foreach (var (name, value) in settings)
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start)!;
        _process.OutputDataReceived += Record;
        _process.ErrorDataReceived += Record;
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    /// <summary>Where it listens, once it does.</summary>
    public Uri Url => _url.Task.IsCompleted ? _url.Task.Result : throw new InvalidOperationException("It is not listening yet.");

    /// <summary>All that it has printed so far.</summary>
    public string Log => string.Join('\n', _log);

    public bool HasExited => _process.HasExited;

    public TimeSpan ProcessorTime => Fresh().TotalProcessorTime;

    public long ResidentBytes => Fresh().WorkingSet64;

    public long PeakResidentBytes => Fresh().PeakWorkingSet64;

    /// <summary>Starts <see cref="PeakResidentBytes"/> again from what is resident now. Linux only.</summary>
    public void ResetPeak()
    {
        using var control = new FileStream($"/proc/{_process.Id}/clear_refs", FileMode.Open, FileAccess.Write);
        control.Write("5"u8);
    }

    public async Task<ServiceProcess> ListeningAsync()
    {
        await Task.WhenAny(_url.Task, _process.WaitForExitAsync()).WaitAsync(Eventually.Patience);
        return _url.Task.IsCompleted ? this : throw new InvalidOperationException($"It exited before it listened:\n{Log}");
    }

    public Task LoggedAsync(string text) =>
        Eventually.TrueAsync(() => Log.Contains(text, StringComparison.Ordinal), $"the log has '{text}'");

    public async Task<int> ExitCodeAsync()
    {
        await _process.WaitForExitAsync().WaitAsync(Eventually.Patience);
        return _process.ExitCode;
    }

    /// <summary><c>kill -9</c>.</summary>
    public Task KillAsync()
    {
        _process.Kill();
        return _process.WaitForExitAsync();
    }

    /// <param name="name">Such as <c>TERM</c>, <c>STOP</c> or <c>CONT</c>.</param>
    public Task SignalAsync(string name) => Command.RunAsync("sh", "-c", $"kill -s {name} {_process.Id}");

    public async ValueTask DisposeAsync()
    {
        // A service that was started through another program, such as script, would outlive that program.
        _process.Kill(entireProcessTree: true);
        await _process.WaitForExitAsync();
        _process.Dispose();
    }

    [GeneratedRegex("(?i)^(ConnectionStrings|Deblur|Storage|Worker|Jobs|Auth|Cors|Webhooks|Limits|Uploads|Logging|Kestrel|Uploads)__"
        + "|^(ASPNETCORE|OTEL|AWS)_")]
    private static partial Regex OurSetting();

    [GeneratedRegex("Now listening on: ([^\"\\s]+)")]
    private static partial Regex Listening();

    private Process Fresh()
    {
        _process.Refresh();
        return _process;
    }

    private void Record(object sender, DataReceivedEventArgs line)
    {
        _log.Enqueue(line.Data ?? "");
        if (Listening().Match(line.Data ?? "") is { Success: true } listening)
        {
            _url.TrySetResult(new Uri(listening.Groups[1].Value));
        }
    }
}
