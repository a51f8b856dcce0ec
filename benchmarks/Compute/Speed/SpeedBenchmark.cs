using System.Diagnostics;
using Deblur.Imaging;
using NetVips;

namespace Deblur.Benchmarks.Speed;

/// <summary>The time and memory of <c>auto</c>, from encoded bytes to encoded bytes.</summary>
internal static class SpeedBenchmark
{
    /// <summary>Each folder holds its pictures in <c>blurred</c>.</summary>
    public static void Run(string largeFolder, string[] smallFolders)
    {
        var unit = Fftw.Unit();
        Console.WriteLine($"One unit is {1000 * unit:F3} ms. Each figure is a median.\n");
        Console.WriteLine("| set | finish | threads | seconds | units | units a megapixel | estimating | restoring |");
        Console.WriteLine("|---|---|---|---|---|---|---|---|");
        var large = Files(largeFolder);
        foreach (var finish in (Finish[])[Finish.Plain, Finish.Learned])
        {
            foreach (var folder in smallFolders)
            {
                Row(folder, finish, 1, [.. Files(folder).Select(file => TimedJob.Run(file, PictureFormat.Png, 1, finish))]);
            }

            var pairs = large
                .Select(file => Array.ConvertAll([1, 2], threads => TimedJob.Run(file, PictureFormat.Jpeg, threads, finish))).ToArray();
            Row(largeFolder, finish, 1, [.. pairs.Select(pair => pair[0])]);
            Row(largeFolder, finish, 2, [.. pairs.Select(pair => pair[1])]);
        }

        Console.WriteLine();
        Growth(large[0]);

        void Row(string folder, Finish finish, int threads, TimedJob[] jobs)
        {
            Console.WriteLine($"| `{CaseFolder.NameOf(folder)}` | {finish} | {threads} | {Of(job => job.Seconds):F2} | "
                + $"{Of(job => job.Seconds) / unit:F0} | {Of(job => job.Seconds / job.Megapixels) / unit:F0} | "
                + $"{Of(job => job.Estimating / job.Seconds):0%} | {Of(job => job.Restoring / job.Seconds):0%} |");

            double Of(Func<TimedJob, double> figure) => jobs.Select(figure).Median();
        }
    }

    /// <summary>A row of <see cref="Growth"/>, from a process that does nothing else, so that its peak memory is the job's.</summary>
    public static void Alone(string path)
    {
        var job = TimedJob.Run(File.ReadAllBytes(path), PictureFormat.Jpeg, 2, Finish.Learned);
        var megabytes = Process.GetCurrentProcess().PeakWorkingSet64 / 1e6;
        Console.WriteLine($"| {job.Megapixels:F0} | {job.Seconds:F1} | {megabytes:F0} | {megabytes / job.Megapixels:F0} |");
    }

    // The same photograph, cut or repeated to each size.
    private static void Growth(byte[] file)
    {
        Console.WriteLine("| megapixels | seconds, two threads, start-up included | peak memory, MB | bytes a pixel |\n|---|---|---|---|");
        var folder = Directory.CreateTempSubdirectory("deblur-speed-");
        try
        {
            foreach (var megapixels in (int[])[1, 10, 100])
            {
                var (side, path) = ((int)Math.Sqrt(megapixels * 1e6), Path.Combine(folder.FullName, $"{megapixels}.jpg"));
                using var photograph = Image.NewFromBuffer(file);
                using var sized = photograph.Gravity(Enums.CompassDirection.Centre, side, side, Enums.Extend.Repeat);
                sized.Jpegsave(path, q: JobSettings.DefaultQuality);
                using var child = Process.Start(Environment.ProcessPath!, ["alone", path]);
                child.WaitForExit();
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static byte[][] Files(string folder) =>
        [.. Directory.GetFiles(Path.Combine(folder, "blurred")).Order().Select(File.ReadAllBytes)];
}
