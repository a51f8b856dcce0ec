namespace Deblur.Cli.Tests;

public sealed class UsageTests : IDisposable
{
    private readonly Shell _shell = new() { ["a.png"] = Shell.Sample("plain.png"), ["b.png"] = Shell.Sample("plain.png") };

    public void Dispose() => _shell.Dispose();

    [Theory]
    [InlineData("", "Name a picture")]
    [InlineData("a.png --kernal-size 9", "Did you mean '--kernel-size'?")]
    [InlineData("a.png --dry-run", "no option '--dry-run'.\n")]
    [InlineData("a.png --METHOD=atuo", "Did you mean 'auto'?")]
    [InlineData("a.png --smoothing 1,5", "point for decimals")]
    [InlineData("a.png --threads 0", "from 1 up")]
    [InlineData("a.png --threads", "--threads")]
    [InlineData("a.png --set nonsense=1", "no parameter 'nonsense'")]
    [InlineData("a.png --set nonsense", "name=value")]
    [InlineData("a.png --kernel none.csv", "--kernel none.csv: There is no such file")]
    [InlineData("a.png b.png -o one.png", "2 inputs")]
    [InlineData("a.png -o one.avif", "not written")]
    [InlineData("a.png -o one.JXL", ".jxl is not written")]
    [InlineData("a.png -o one.exr", ".exr is not written")]
    [InlineData("a.png b.png -o -", "2 inputs")]
    [InlineData("a.png -o - --save-kernel", "no such place")]
    [InlineData("a.png --force --skip-existing", "Leave one out")]
    [InlineData("a.png -o one.png --format jpeg", "Leave one out")]
    [InlineData("a.png compare b.png", "must come first")]
    [InlineData("check a.png -o maps/", "Add --map")]
    [InlineData("compare a.png -o sheet.fits", "not written as FITS")]
    [InlineData("compare a.png --method auto", "no option '--method'")]
    public async Task Wrong_usage_is_status_2_and_nothing_is_written(string line, string advice)
    {
        var run = await _shell.Deblur(line);
        Assert.Equal((2, ""), (run.Status, run.Output));
        Assert.Contains(advice, run.Error);
        Assert.Equal(["a.png", "b.png"], _shell.Files);
    }

    [Fact]
    public async Task Help_has_every_method_and_examples()
    {
        var run = await _shell.Deblur("--help");
        Assert.Equal(0, run.Status);
        string[] expected = [.. Deblurrer.Methods.Select(method => method.Name), "--reference-kernel", "deblur compare photo.jpg"];
        Assert.All(expected, words => Assert.Contains(words, run.Output));
    }

    [Fact]
    public async Task Methods_are_listed_with_their_parameters()
    {
        var parameters = Deblurrer.Methods.SelectMany(method => method.Parameters).Select(parameter => $"--set {parameter.Name}=");
        var listing = (await _shell.Deblur("methods")).Output;
        Assert.All([.. Deblurrer.Methods.Select(method => method.Suits), .. parameters], words => Assert.Contains(words, listing));

        var json = Assert.Single((await _shell.Deblur("methods --json")).Lines).AsArray();
        Assert.Equal(Deblurrer.Methods.Select(method => method.Name), json.Select(method => (string?)method!["name"]));
    }
}
