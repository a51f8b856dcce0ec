using NetVips;

namespace Deblur.Benchmarks.Quality;

/// <summary>Sheets of 1:1 crops, before and after, from where each picture changed most. A score does not show ringing.</summary>
internal static class ContactSheets
{
    private const int CropWidth = 300, CropHeight = 220, PairsAcross = 2, PairsASheet = 10;

    /// <param name="inputs">A folder of blurred pictures.</param>
    /// <param name="results">Their results, as PNG files with the same stems.</param>
    /// <param name="output">The folder for the sheets.</param>
    public static void Write(string inputs, string results, string output)
    {
        Directory.CreateDirectory(output);
        var pairs = Directory.GetFiles(inputs).Order(StringComparer.Ordinal)
            .Select(input => (Input: input, Result: Path.Combine(results, Path.GetFileNameWithoutExtension(input) + ".png")))
            .Where(pair => File.Exists(pair.Result));
        foreach (var (index, chunk) in pairs.Chunk(PairsASheet).Index())
        {
            var path = Path.Combine(output, $"sheet-{index + 1}.png");
            using var sheet = Image.Arrayjoin([.. chunk.SelectMany(pair => Crops(pair.Input, pair.Result))], 2 * PairsAcross, shim: 3);
            sheet.Pngsave(path);
            Console.WriteLine($"{path}: {string.Join(", ", chunk.Select(pair => Path.GetFileNameWithoutExtension(pair.Input)))}");
        }
    }

    private static Image[] Crops(string input, string result)
    {
        Image before = Read(input), after = Read(result);
        int width = Math.Min(CropWidth, before.Width), height = Math.Min(CropHeight, before.Height);
        var change = (after - before).Abs().Bandmean().CopyMemory();
        var most = new Region(0, 0, before.Width, before.Height).Spread(Math.Min(width, height), int.MaxValue)
            .MaxBy(square => change.Crop(square.X, square.Y, square.Width, square.Height).Avg());
        int left = Math.Min(most.X, before.Width - width), top = Math.Min(most.Y, before.Height - height);
        return [before.Crop(left, top, width, height), after.Crop(left, top, width, height)];
    }

    private static Image Read(string path) => Image.NewFromFile(path).Autorot().Colourspace(Enums.Interpretation.Srgb).ExtractBand(0, 3);
}
