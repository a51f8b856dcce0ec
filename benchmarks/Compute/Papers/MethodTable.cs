using Deblur.Benchmarks.Speed;

namespace Deblur.Benchmarks.Papers;

/// <summary>Each method's quality and time on the blur that it suits, beside the true kernel's.</summary>
internal static class MethodTable
{
    private const int TimedSide = 256;
    private const int MostTimed = 12;

    public static void Run(
        IReadOnlyList<Trial> shake, IReadOnlyList<Trial> gaussian, IReadOnlyList<Trial> defocus, IReadOnlyList<Trial> linear)
    {
        var unit = Fftw.Unit();
        Console.WriteLine($"One unit is {1000 * unit:F2} ms.\n");
        Console.WriteLine($"| set | method | {Score.Header} | time, units |\n|---|---|---|---|---|---|");
        Rows("shake", shake, "nonlocal", "lowrank", "rgtv");
        Row("shake", "`lowrank`, at twice the size + 1", shake, trial =>
            trial.Options("lowrank") with { KernelSize = 2 * trial.Case.KernelSize + 1 });
        Rows("gaussian", gaussian, "spectral", "rgtv", "rgtv-gaussian");
        Rows("defocus", defocus, "spectral");
        Rows("linear", linear, "rcs");

        void Rows(string set, IReadOnlyList<Trial> trials, params string[] methods)
        {
            Row(set, "the true kernel", trials, trial => new DeblurOptions { Kernel = trial.Kernel, Cores = new CoreBudget(1) });
            Array.ForEach(methods, method => Row(set, $"`{method}`", trials, trial => trial.Options(method)));
        }

        void Row(string set, string label, IReadOnlyList<Trial> trials, Func<Trial, DeblurOptions> options)
        {
            var quality = Score.Summary([.. trials.Select(trial => trial.Run(options(trial)))]);
            var seconds = trials.Take(MostTimed).Select(trial => Time(Middle(trial.Case.Blurred), options(trial))).Median();
            Console.WriteLine($"| {set} | {label} | {quality} | {seconds / unit:F0} |");
        }
    }

    private static double Time(Picture picture, DeblurOptions options) => Timing.Seconds(() => Deblurrer.Deblur(picture, options));

    private static Picture Middle(Picture picture)
    {
        int width = Math.Min(picture.Width, TimedSide), height = Math.Min(picture.Height, TimedSide), channels = picture.Channels;
        var samples = Enumerable.Range((picture.Height - height) / 2, height).SelectMany(y =>
            picture.Samples.Slice((y * picture.Width + (picture.Width - width) / 2) * channels, width * channels).ToArray());
        return new Picture(samples.ToArray(), width, height, channels);
    }
}
