namespace Deblur.Cli.Tests;

/// <summary>Which files are read and written.</summary>
public sealed class FileTests : IDisposable
{
    private static readonly byte[] Jpeg = Shell.Sample("baseline.jpg");
    private static readonly byte[] Png = Shell.Sample("plain.png");

    private readonly Shell _shell = new() { ["k.csv"] = "0,1,0\n0,2,1\n0,0,0\n"u8.ToArray() };

    public void Dispose() => _shell.Dispose();

    [Fact]
    public async Task A_blur_that_varies_is_saved_as_a_field_which_reproduces_its_result()
    {
        _shell["photo.png"] = Png;
        _shell["turn.json"] = """
            {"version":1,"kind":"camera","width":64,"height":48,"focalLength":60,"poses":[[-1,0,-1,0.5],[1,0,1,0.5]]}
            """u8.ToArray();
        var line = Assert.Single((await _shell.Deblur("photo.png -o a.png --kernel turn.json --save-kernel --json")).Lines);
        Assert.Equal("camera", (string?)line["field"]!["kind"]);
        Assert.Equal(["a.field.json", "a.kernel.csv", "a.png"], _shell.Files[..3]);

        await _shell.Deblur("photo.png -o b.png --kernel a.field.json");
        Assert.Equal(_shell["a.png"], _shell["b.png"]);
    }

    [Theory]
    [InlineData("", "learned")]
    [InlineData("--finish Plain", "plain")]
    public async Task The_report_says_which_finish_ran(string flag, string finish)
    {
        _shell["photo.png"] = Png;
        Assert.Equal(finish, (string?)Assert.Single((await _shell.Deblur($"photo.png --kernel k.csv --json {flag}")).Lines)["finish"]);
    }

    [Fact]
    public async Task A_result_goes_beside_its_input_and_is_replaced_only_with_force()
    {
        _shell["photo.jpg"] = Jpeg;
        _shell["photo.deblurred.jpg"] = [1];
        var refused = await _shell.Deblur("photo.jpg --kernel k.csv");
        Assert.Equal((1, ""), (refused.Status, refused.Output));
        Assert.Contains("--force", refused.Error);
        Assert.Equal([1], _shell["photo.deblurred.jpg"]);

        var forced = await _shell.Deblur("photo.jpg --kernel k.csv --force");
        Assert.Equal(0, forced.Status);
        Assert.Matches(@"\Aphoto\.jpg: warning: The blur does not fit this picture .*\n\z", forced.Error);
        Assert.StartsWith("photo.jpg -> photo.deblurred.jpg: deblurred, 3 x 3", forced.Output);
        Assert.Equal(Jpeg[..2], _shell["photo.deblurred.jpg"][..2]);
        Assert.Equal(["k.csv", "photo.deblurred.jpg", "photo.jpg"], _shell.Files);
    }

    [Fact]
    public async Task An_output_with_a_pictures_extension_sets_the_format_and_the_kernel_goes_beside_it()
    {
        _shell["photo.jpg"] = Jpeg;
        Assert.Equal(0, (await _shell.Deblur("photo.jpg -o new/sharp.png --kernel k.csv --save-kernel")).Status);
        Assert.Equal(Png[..8], _shell["new/sharp.png"][..8]);
        Assert.Equal("0,0.25,0\n0,0.5,0.25\n0,0,0\n"u8.ToArray(), _shell["new/sharp.kernel.csv"]);
    }

    [Fact]
    public async Task A_folder_gives_its_pictures_and_one_bad_file_does_not_stop_the_rest()
    {
        foreach (var name in new[] { "a.jpg", "a.png", "unnamed", "a.deblurred.jpg", "a.compare.png", "deeper/b.png", ".hidden.png" })
        {
            _shell[$"shots/{name}"] = Png;
        }

        _shell["shots/cut.jpg"] = Jpeg[..^40];
        _shell["shots/notes.txt"] = "Not a picture."u8.ToArray();
        var run = await _shell.Deblur("shots missing.png -o out --format png --kernel k.csv --json");
        Assert.Equal(1, run.Status);
        Assert.Equal(
            ["out/a.jpg.png", "out/a.png.png", "damaged_picture", "out/unnamed.png", "file_not_found"],
            run.Lines.Select(line => (string?)(line["output"] ?? line["error"]!["code"])));
        Assert.Equal(["out/a.jpg.png", "out/a.png.png", "out/unnamed.png"], _shell.Files.Where(file => file.StartsWith('o')));
    }

    [Fact]
    public async Task Force_replaces_neither_an_input_nor_another_inputs_result()
    {
        (_shell["x/a.png"], _shell["y/a.png"]) = (Png, Png);
        Assert.Contains("is an input", (await _shell.Deblur("x -o x --force --kernel k.csv")).Error);
        Assert.Equal(Png, _shell["x/a.png"]);

        var twins = await _shell.Deblur("x y -o out --force --kernel k.csv");
        Assert.Contains("y/a.png: error: out/a.png.png is the result of another", twins.Error);
    }

    [Fact]
    public async Task No_kernel_is_saved_where_the_picture_is_left_alone()
    {
        _shell["flat.png"] = NetVips.Image.Black(80, 80).PngsaveBuffer();
        var line = Assert.Single((await _shell.Deblur("flat.png --save-kernel --json")).Lines).AsObject();
        Assert.Equal(
            ["input", "output", "outcome", "confidence", "light", "kernel", "field", "finish", "metrics", "warnings", "notices", "check"],
            line.Select(pair => pair.Key));
        Assert.Null(line["kernel"]);
        Assert.Null(line["finish"]);
        var notice = Assert.Single(line["notices"]!.AsArray())!;
        Assert.Equal(("no_edges", "region"), ((string?)notice["code"], (string?)notice["try"]![0]));
        Assert.Equal((string?)Assert.Single(line["warnings"]!.AsArray()), (string?)notice["message"]);
        Assert.Equal(["flat.deblurred.png", "flat.png", "k.csv"], _shell.Files);
    }

    [Fact]
    public async Task An_odd_name_stays_text()
    {
        const string Name = "@\"<b>\n\u001B[31m\u202E写真.png";
        _shell[Name] = Png;
        Assert.Equal(Name, (string?)Assert.Single((await _shell.Deblur("--kernel k.csv --json", Name)).Lines)["input"]);
        Assert.StartsWith("@\"<b>??[31m?写真.png -> @\"<b>??[31m?写真.", (await _shell.Deblur("--kernel k.csv --force", Name)).Output);
    }

    [Fact]
    public async Task A_file_or_a_folder_whose_name_is_not_utf8_is_refused_with_the_cause()
    {
        _shell["in/a.png"] = Png;
        var run = await _shell.Script("""
            latin=in/$(printf 'caf\351'); mkdir "$latin" && cp in/a.png "$latin.png"
            deblur in --recursive --kernel k.csv --json; rm -r "$latin" "$latin.png"
            """);
        Assert.Equal([null, "unreadable_file", "unreadable_file"], run.Lines.Select(line => (string?)line["error"]?["code"]));
        Assert.Contains("not valid UTF-8", run.Error);
    }

    [Fact]
    public async Task An_output_that_cannot_be_written_is_named()
    {
        _shell["photo.png"] = Png;
        var run = await _shell.Deblur("photo.png -o k.csv/sharp.png --kernel k.csv --json");
        Assert.Equal((1, "unwritable_output"), (run.Status, (string?)run.Lines[0]["error"]!["code"]));
    }
}
