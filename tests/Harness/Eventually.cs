using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Deblur.Harness;

public static class Eventually
{
    /// <summary>Long enough for a busy machine. A test that passes never waits it out.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(120);

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50);

    public static Task TrueAsync(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string what = "") =>
        TrueAsync(() => Task.FromResult(condition()), what);

    public static async Task TrueAsync(Func<Task<bool>> condition, [CallerArgumentExpression(nameof(condition))] string what = "")
    {
        var clock = Stopwatch.StartNew();
        while (!await condition())
        {
            await (clock.Elapsed < Patience ? Task.Delay(Pause) : throw new TimeoutException($"Never true: {what}"));
        }
    }
}
