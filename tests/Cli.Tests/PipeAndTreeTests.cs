using System.Text.Json.Nodes;

namespace Deblur.Cli.Tests;

public sealed class PipeAndTreeTests : IDisposable
{
    private static readonly byte[] Png = Shell.Sample("plain.png");

    private readonly Shell _shell = new() { ["k.csv"] = "0,1,0\n0,2,1\n0,0,0\n"u8.ToArray() };

    public void Dispose() => _shell.Dispose();

    [Fact]
    public async Task In_a_pipe_standard_output_holds_the_picture_alone()
    {
        _shell["a.png"] = Png;
        var run = await _shell.Script(
            "cat a.png | deblur - --kernel k.csv --json | cat > piped.png && deblur - -o named.png --kernel k.csv < a.png 2> /dev/null"
            + " && deblur a.png -o - --kernel k.csv --format jpeg > out.jpg 2> /dev/null");
        Assert.Equal(0, run.Status);
        Assert.Equal(("-", "-"), JsonNode.Parse(run.Error) is { } line ? ((string?)line["input"], (string?)line["output"]) : default);
        Assert.Equal(_shell["named.png"], _shell["piped.png"]);
        Assert.Equal([0xFF, 0xD8, 0xFF, 0xD9], [.. _shell["out.jpg"][..2], .. _shell["out.jpg"][^2..]]);
        Assert.Equal(["a.png", "k.csv", "named.png", "out.jpg", "piped.png"], _shell.Files);
    }

    [Fact]
    public async Task A_tree_is_mirrored_and_a_second_run_does_only_what_is_missing()
    {
        foreach (var name in new[] { "a.png", "x/a.png", "x/y/b.png", ".hidden/c.png" })
        {
            _shell[$"shots/{name}"] = Png;
        }

        // A result of an earlier run, and the kernel of one that was stopped before its picture.
        (_shell["shots/out/x/a.png"], _shell["shots/out/a.kernel.csv"]) = ([1], [1]);
        var run = await _shell.Script(
            "ln -s .. shots/x/circle && deblur shots -o shots/out/ --recursive --skip-existing --kernel k.csv --save-kernel --json"
            + " && rm shots/x/circle");
        Assert.Equal((0, ""), (run.Status, run.Error));
        Assert.Equal(
            [("shots/out/a.png", null), ("shots/out/x/a.png", true), ("shots/out/x/y/b.png", null)],
            run.Lines.Select(line => ((string?)line["output"], (bool?)line["skipped"])));
        Assert.Equal([1], _shell["shots/out/x/a.png"]);
        Assert.Equal(_shell["shots/out/x/y/b.kernel.csv"], _shell["shots/out/a.kernel.csv"]);
    }

    [Fact]
    public async Task Where_magick_has_no_native_library_the_cause_is_named_and_other_formats_work()
    {
        (_shell["a.heic"], _shell["b.png"]) = (Shell.Sample("plain.heic"), Png);
        var run = await _shell.Script(
            $"cp -rs '{AppContext.BaseDirectory}' app && cp --remove-destination '{Shell.Command}' app"
            + " && find app -name 'Magick.Native*' -delete && dotnet app/deblur.dll a.heic b.png --kernel k.csv --json");
        Assert.Equal("unsupported_format", (string?)run.Lines[0]["error"]!["code"]);
        Assert.Contains("no native library for this platform", run.Error);
        Assert.Equal("b.deblurred.png", (string?)run.Lines[1]["output"]);
    }
}
