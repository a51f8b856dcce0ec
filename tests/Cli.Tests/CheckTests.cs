using Deblur.Imaging.Tests;
using NetVips;

namespace Deblur.Cli.Tests;

public sealed class CheckTests : IDisposable
{
    private static readonly Image Sharp = Discs.Draw(256, 160), Blurred = Sharp.Gaussblur(3, minAmpl: 0.01);

    private readonly Shell _shell = new()
    {
        ["shoot/a.jpg"] = Sharp.JpegsaveBuffer(q: 92),
        ["shoot/b.png"] = Blurred.PngsaveBuffer(),
        ["shoot/c.png"] = Sharp.Insert(Blurred.Crop(0, 0, 128, 160), 0, 0).PngsaveBuffer(),
        ["shoot/deeper/d.png"] = Sharp.Gaussblur(6, minAmpl: 0.01).PngsaveBuffer(),
    };

    public void Dispose() => _shell.Dispose();

    [Fact]
    public async Task The_table_has_the_most_blurred_first_and_nothing_is_written()
    {
        var before = _shell.Files;
        var run = await _shell.Deblur("check shoot --recursive");
        Assert.Equal((0, ""), (run.Status, run.Error));
        Assert.Equal(
            ["verdict input", "blurred shoot/deeper/d.png", "blurred shoot/b.png", "partlyBlurred shoot/c.png", "sharp shoot/a.jpg"],
            run.Output.TrimEnd().Split('\n').Select(row => row.Split(' ')).Select(cells => $"{cells[0]} {cells[^1]}"));
        Assert.Equal(before, _shell.Files);
    }

    [Fact]
    public async Task Json_has_a_line_for_each_input_in_its_order_and_one_bad_file_does_not_stop_the_rest()
    {
        var run = await _shell.Script("deblur check shoot/a.jpg gone.jpg - --json < shoot/b.png");
        Assert.Equal(1, run.Status);
        Assert.Equal(
            ["sharp", "file_not_found", "blurred"],
            run.Lines.Select(line => (string?)(line["check"]?["verdict"] ?? line["error"]!["code"])));
        Assert.Equal(["input", "check", "metrics", "warnings", "notices"], run.Lines[0].AsObject().Select(pair => pair.Key));
        Assert.Equal(["verdict", "blurred", "kind", "size", "share"], run.Lines[0]["check"]!.AsObject().Select(pair => pair.Key));
    }

    [Fact]
    public async Task The_map_is_red_where_the_blur_is_and_is_not_taken_for_a_photograph_later()
    {
        await _shell.Deblur("check shoot/c.png --map -o maps/");
        var map = Image.NewFromBuffer(_shell["maps/c.map.png"]);
        var redness = map[0] - map[1];
        Assert.True(redness.Crop(16, 16, 80, 128).Avg() > 10 && redness.Crop(160, 16, 80, 128).Avg() < -10);

        (_shell["shoot/c.map.png"], _shell["shoot/city.map.png"]) = (_shell["maps/c.map.png"], _shell["shoot/b.png"]);
        var run = await _shell.Deblur("check shoot --json");
        Assert.Equal(["a.jpg", "b.png", "c.png", "city.map.png"], run.Lines.Select(line => Path.GetFileName((string?)line["input"])));
    }
}
