using NetVips;

namespace Deblur.Cli.Tests;

/// <summary>The command at work on a shaken photograph.</summary>
public sealed class WorkTests : IDisposable
{
    private readonly Shell _shell = new() { ["shaken.jpg"] = Shell.Sample("shaken.jpg") };

    public void Dispose() => _shell.Dispose();

    [Fact]
    public async Task The_sample_comes_out_sharper_the_same_on_any_number_of_threads_and_again_from_its_saved_kernel()
    {
        var run = await _shell.Deblur("shaken.jpg -o first.png --save-kernel --json --threads 2");
        var line = Assert.Single(run.Lines);
        Assert.Equal((0, "", "deblurred"), (run.Status, run.Error, (string?)line["outcome"]));
        Assert.True((double)line["metrics"]!["sharpnessAfter"]! > 1.2 * (double)line["metrics"]!["sharpnessBefore"]!, run.Output);

        await _shell.Deblur("shaken.jpg -o alone.png --threads 1");
        Assert.Equal(_shell["first.png"], _shell["alone.png"]);

        await _shell.Deblur($"shaken.jpg -o again.png --kernel first.kernel.csv --light {line["light"]}");
        Assert.Equal(_shell["first.png"], _shell["again.png"]);
    }

    [Fact]
    public async Task A_batch_that_overlaps_its_inputs_gives_the_files_and_the_order_of_one_that_does_not()
    {
        // Too low to be measured and slow to encode, so what follows it is ready first.
        _shell["in/a.png"] = Image.Gaussnoise(60_000, 30).Cast(Enums.BandFormat.Uchar).PngsaveBuffer();
        (_shell["in/b.png"], _shell["in/c.png"]) = ([1], Image.Black(8, 8).PngsaveBuffer());
        (_shell["in/d.png"], _shell["in/e.png"]) = (_shell["in/a.png"], _shell["in/c.png"]);

        var runs = await Task.WhenAll(
            _shell.Deblur("in -o one --format tiff --json --threads 1"), _shell.Deblur("in -o two --format tiff --json --threads 2"));

        Assert.All(runs, run => Assert.Equal((1, "abcde"), (run.Status, string.Concat(run.Lines.Select(line => $"{line["input"]}"[3])))));
        Assert.All("acde", name => Assert.Equal(_shell[$"one/{name}.tiff"], _shell[$"two/{name}.tiff"]));
    }

    [Fact]
    public async Task Compare_writes_one_sheet_and_a_row_for_every_method()
    {
        _shell["face.png"] = Image.NewFromBuffer(_shell["shaken.jpg"]).Crop(170, 50, 96, 96).PngsaveBuffer();
        var run = await _shell.Deblur("compare face.png --kernel-size 9");
        Assert.Equal(0, run.Status);
        Assert.All(Deblurrer.Methods, method => Assert.Contains($"\n{method.Name} ", run.Output));
        Assert.Equal(["face.compare.png", "face.png", "shaken.jpg"], _shell.Files);

        // The first cell is the input, below its label.
        var sheet = Image.NewFromBuffer(_shell["face.compare.png"]);
        Assert.Equal(0, (sheet.Crop(12, 120, 96, 96) - Image.NewFromBuffer(_shell["face.png"])).Abs().Max());
    }

    [Fact]
    public async Task Set_reaches_the_method()
    {
        const string Line = "shaken.jpg --method spectral --kernel-size 9 --region 170,50,96,96 --save-kernel";
        await _shell.Deblur($"{Line} -o few.jpg --set Iterations=2 --set alpha=0.5");
        await _shell.Deblur($"{Line} -o more.jpg --set Iterations=20 --set alpha=0.5");
        Assert.NotEqual(_shell["few.kernel.csv"], _shell["more.kernel.csv"]);
    }

    [Fact]
    public async Task A_terminal_gets_a_progress_bar()
    {
        var command = $"dotnet '{Shell.Command}' shaken.jpg --region 170,50,96,96 --restore region";
        var run = await Shell.Finish(_shell.Start("script", "--quiet", "--return", "--command", command, "/dev/null"));
        Assert.Equal(0, run.Status);
        Assert.Matches(@"\[[#-]+\] +\d+% \w+ +shaken.jpg", run.Output);
    }

    [Fact]
    public async Task Ctrl_C_keeps_what_is_finished_and_leaves_nothing_else()
    {
        _shell["small.png"] = Image.Black(8, 8).PngsaveBuffer();
        _shell["large.jpg"] = Image.NewFromBuffer(_shell["shaken.jpg"]).Replicate(8, 8).JpegsaveBuffer();

        // A test runner started in the background would pass on its deafness to Ctrl-C.
        var process = _shell.Start("env", "--default-signal=INT", "dotnet", Shell.Command, "small.png", "large.jpg", "--threads", "1");
        Assert.StartsWith("small.png ->", await process.StandardOutput.ReadLineAsync());
        await Shell.Finish(_shell.Start("sh", "-c", $"kill -INT {process.Id}"));

        Assert.Equal(130, (await Shell.Finish(process)).Status);
        Assert.Equal(["large.jpg", "shaken.jpg", "small.deblurred.png", "small.png"], _shell.Files);
    }
}
