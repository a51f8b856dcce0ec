namespace Deblur.Cli;

internal static class ExitStatus
{
    public const int Done = 0;
    public const int SomeInputFailed = 1;
    public const int WrongUsage = 2;
    public const int Interrupted = 130;
}

/// <summary>The command line itself is wrong, so no input is tried.</summary>
internal sealed class UsageException(string message) : Exception(message);
