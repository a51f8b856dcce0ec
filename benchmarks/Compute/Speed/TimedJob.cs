using System.Diagnostics;
using System.Diagnostics.Metrics;
using Deblur.Imaging;

namespace Deblur.Benchmarks.Speed;

/// <summary>One job with no options, from encoded bytes to encoded bytes: its time, by stage, and its FFTs.</summary>
internal sealed record TimedJob(double Seconds, double Megapixels, double Decoding, double Estimating, double Restoring, int Transforms)
{
    public static TimedJob Run(byte[] file, PictureFormat format, int threads)
    {
        var transforms = 0;
        using var listener = new MeterListener();
        listener.SetMeasurementEventCallback<int>((_, _, _, _) => Interlocked.Increment(ref transforms));
        listener.EnableMeasurementEvents(Fft.Transforms);

        var header = PictureHeader.Read(new MemoryStream(file), long.MaxValue);
        var clock = new StageClock();
        var job = new JobInput(file, new JobSettings { Format = format }) { Cores = new CoreBudget(threads) };
        var seconds = Pipeline.Run(job, clock).Report.Metrics.Seconds;
        double estimating = clock.Start("estimating"), measuring = clock.Start("measuring"), restoring = Math.Min(measuring, clock.Start("restoring"));
        return new TimedJob(seconds, header.Width * (header.Height / 1e6), estimating, restoring - estimating, measuring - restoring, transforms);
    }

    private sealed class StageClock : IProgress<DeblurProgress>
    {
        private readonly Stopwatch _watch = Stopwatch.StartNew();
        private readonly Dictionary<string, double> _starts = [];

        public void Report(DeblurProgress value) => _starts.TryAdd(value.Stage, _watch.Elapsed.TotalSeconds);

        public double Start(string stage) => _starts.GetValueOrDefault(stage, double.MaxValue);
    }
}
