using System.Diagnostics;
using Deblur.Imaging;

namespace Deblur.Benchmarks.Speed;

/// <summary>One job, from encoded bytes to encoded bytes: its time, by stage.</summary>
internal sealed record TimedJob(double Seconds, double Megapixels, double Estimating, double Restoring)
{
    public static TimedJob Run(byte[] file, PictureFormat format, int threads, Finish finish)
    {
        var header = PictureHeader.Read(new MemoryStream(file), long.MaxValue);
        var clock = new StageClock();
        var job = new JobInput(file, new JobSettings { Format = format, Finish = finish }) { Cores = new CoreBudget(threads) };
        var seconds = Pipeline.Run(job, clock).Report.Metrics.Seconds;
        double estimating = clock.Start("estimating"), measuring = clock.Start("measuring");
        double restoring = Math.Min(measuring, clock.Start("restoring"));
        return new TimedJob(seconds, header.Width * (header.Height / 1e6), restoring - estimating, measuring - restoring);
    }

    private sealed class StageClock : IProgress<DeblurProgress>
    {
        private readonly Stopwatch _watch = Stopwatch.StartNew();
        private readonly Dictionary<string, double> _starts = [];

        public void Report(DeblurProgress value) => _starts.TryAdd(value.Stage, _watch.Elapsed.TotalSeconds);

        public double Start(string stage) => _starts.GetValueOrDefault(stage, double.MaxValue);
    }
}
