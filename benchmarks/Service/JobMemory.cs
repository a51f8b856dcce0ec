using System.Globalization;
using System.Text.RegularExpressions;
using NetVips;
using static Deblur.ServiceBenchmarks.LargePictures;

namespace Deblur.ServiceBenchmarks;

/// <summary>Whether a worker's estimate of a job's memory holds: how far each job grows a real worker, beside what it reserved.</summary>
internal static class JobMemory
{
    private const double Megabyte = 1e6;

    // From this many megapixels on, a job must use at least this share of its estimate.
    private const double TightFromMegapixels = 4, LeastShare = 0.5;

    // What one job leaves in the worker hides as much of the next one's rise. A large job leaves up to 60 MB, which would be half of the
    // stack's, so that comes first. A small job leaves the pool full, so it comes last.
    private static readonly Case[] Cases =
    [
        new(1, 4, "a stack of 16 pages, a kernel of 5", size => Stack(size, pages: 16).Known(5)),
        new(1, 4, "no options", size => Jpeg(Enlarged(size))),
        new(1, 4, "blur=varying always=true", size => Jpeg(Enlarged(size)).With("blur", "varying").With("always", "true")),
        new(1, 4, "a short blur, always=true", size => Jpeg(Repeated(size)).With("always", "true")),
        new(1, 4, "missed focus, focus=all", size => Jpeg(Repeated(size, "missed.jpg")).With("focus", "all")),
        new(1, 4, "a kernel of 5, plain", size => Jpeg(Enlarged(size)).Known(5).Plain()),
        new(1, 4, "a kernel of 121", size => Jpeg(Enlarged(size)).Known(121)),
        new(1, 4, "task=check", size => Jpeg(Enlarged(size)).With("task", "check")),
        new(1, 4, "dim, as a 16-bit PNG with alpha, a kernel of 5, plain", size => DimPng(size).Known(5).Plain()),
        new(1, 4, "a TIFF of floats, a kernel of 5", size => FloatTiff(size).Known(5)),
        new(1, 4, "a mask and a reference, a kernel of 5, plain", size => WithCompanions(size, "mask", "reference").Known(5).Plain()),
        new(1, 0.3, "no options", size => Jpeg(Enlarged(size))),
        new(4, 4, "no options", size => Jpeg(Enlarged(size))),
        new(4, 4, "a short blur, always=true", size => Jpeg(Repeated(size)).With("always", "true")),
        new(4, 4, "missed focus, focus=all", size => Jpeg(Repeated(size, "missed.jpg")).With("focus", "all")),
        new(4, 4, "a kernel of 121", size => Jpeg(Enlarged(size)).Known(121)),
        new(4, 4, "a kernel of 121, plain, as WebP", size => Jpeg(Enlarged(size)).Known(121).Plain().With("format", "webp")),
        new(4, 4, "method=rgtv-gaussian", size => Jpeg(Repeated(size)).With("method", "rgtv-gaussian").With("kernelSize", "41")),
        new(4, 12, "no options", size => Jpeg(Enlarged(size))),
        new(4, 12, "a reference, a kernel of 5, plain", size => WithCompanions(size, "reference").Known(5).Plain()),
        new(4, 24, "a kernel of 5, plain", size => Jpeg(Enlarged(size)).Known(5).Plain()),
        new(4, 24, "task=check", size => Jpeg(Enlarged(size)).With("task", "check")),
        new(4, 24, "task=check, progressive", size => Form.Of(Enlarged(size).JpegsaveBuffer(q: 92, interlace: true)).With("task", "check")),
    ];

    public static async Task RunAsync(Bench bench)
    {
        // One job at a time, so that each has given its memory back before the next starts.
        await using var service = await bench.DeployAsync(("Worker__Concurrency", "1"), ("Worker__ExpressLanes", "false"));
        var client = new ApiClient((await service.StartApiAsync()).Url);
        foreach (var cases in Cases.Take(bench.Count(Cases.Length)).GroupBy(one => one.Threads))
        {
            var worker = await service.StartWorkerAsync(("Worker__Threads", $"{cases.Key}"), ("Deblur__WarmUp", "true"));

            // A large job empties the pool that the warm-up has filled, which would hide a part of the first case's memory.
            await Bench.SucceedAsync(client, Jpeg(Enlarged(2.5)).Known(5).Plain());
            await Bench.SucceedAsync(client, Jobs.Quick);
            foreach (var one in cases)
            {
                await MeasureAsync(bench, client, worker, one);
            }

            Bench.Report($"{cases.Key} threads: the idle worker afterwards", $"{worker.ResidentBytes / Megabyte:F0} MB");
            await worker.KillAsync();
        }
    }

    private static async Task MeasureAsync(Bench bench, ApiClient client, ServiceProcess worker, Case one)
    {
        var form = one.Form(one.Megapixels);
        worker.ResetPeak();
        var before = worker.ResidentBytes;
        var job = await client.SubmitAsync(form);
        while (!job.HasEnded)
        {
            job = (await client.GetAsync(job.Path, ApiClient.Wait)).Job;
        }

        Bench.Succeeded(job);
        await Bench.SucceedAsync(client, Jobs.Quick);
        var used = (worker.PeakResidentBytes - before) / Megabyte;
        var logged = Regex.Match(worker.Log, $"Job {job.Id} started.*? in (\\d+) MB").Groups[1].Value;
        var share = used / double.Parse(logged, CultureInfo.InvariantCulture);
        var isTight = one.Megapixels >= TightFromMegapixels;
        bench.Check(
            $"{one.Threads} threads, {one.Megapixels} MP, {one.Name}: {job.Json["outcome"] ?? "checked"}",
            $"{used:F0} of {logged} MB, {share:F2}",
            isTight ? $"{LeastShare} to 1" : "at most 1",
            share <= 1 && (!isTight || share >= LeastShare));
    }

    private static Form Plain(this Form form) => form.With("finish", "plain");

    // A diagonal line.
    private static Form Known(this Form form, int size)
    {
        var rows = Enumerable.Range(0, size).Select(y => string.Join(',', Enumerable.Range(0, size).Select(x => x == y ? 1 : 0)));
        return form.With("kernel", System.Text.Encoding.ASCII.GetBytes(string.Join('\n', rows)));
    }

    private static Form Jpeg(Image picture) => Form.Of(picture.JpegsaveBuffer(q: 92));

    // A quarter of the range, so that it is stretched.
    private static Form DimPng(double megapixels) => Form.Of((Enlarged(megapixels) * 64).Bandjoin(ushort.MaxValue)
        .Cast(Enums.BandFormat.Ushort).Copy(interpretation: Enums.Interpretation.Rgb16).PngsaveBuffer(compression: 1));

    private static Form FloatTiff(double megapixels) =>
        Form.Of((Enlarged(megapixels) / byte.MaxValue).TiffsaveBuffer(compression: Enums.ForeignTiffCompression.Deflate, level: 1));

    private static Form Stack(double megapixels, int pages)
    {
        var page = Enlarged(megapixels / pages);
        return Form.Of(page.Replicate(1, pages).TiffsaveBuffer(pageHeight: page.Height));
    }

    private static Form WithCompanions(double megapixels, params string[] fields)
    {
        var picture = Enlarged(megapixels).JpegsaveBuffer(q: 92);
        return fields.Aggregate(Form.Of(picture), (form, field) => form.With(field, picture));
    }

    private sealed record Case(int Threads, double Megapixels, string Name, Func<double, Form> Form);
}
