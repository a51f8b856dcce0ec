using System.Runtime.InteropServices;
using Deblur;
using Deblur.Cli;

using var stop = new CancellationTokenSource();
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
try
{
    return Commands.Run(args, stop.Token);
}
catch (Exception fault) when (fault is UsageException or DeblurException)
{
    Console.Error.WriteLine($"deblur: {Terminal.Printable(fault.Message)}");
    Console.Error.WriteLine("Run 'deblur --help' for the options and some examples.");
    return ExitStatus.WrongUsage;
}
catch (OperationCanceledException)
{
    Console.Error.WriteLine("deblur: Interrupted.");
    return ExitStatus.Interrupted;
}

// The first signal lets the work unwind, so that no temporary file stays behind. A second one ends the process at once.
void Stop(PosixSignalContext signal)
{
    signal.Cancel = !stop.IsCancellationRequested;
    stop.Cancel();
}
