using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Deblur.Imaging.Tests;

/// <summary>The programs with which users open our files. Each gets a file under a name that no input had.</summary>
internal static class OtherReaders
{
    // Debian's own, which sees Debian's packages.
    private const string Python = "/usr/bin/python3";

    private const string ImageJProgram = """
        public class Slices {
            public static void main(String[] paths) {
                for (String path : paths) {
                    ij.ImageStack stack = new ij.io.Opener().openImage(path).getStack();
                    float[] values = stack.getVoxels(0, 0, 0, stack.getWidth(), stack.getHeight(), stack.size(), null);
                    System.out.println(java.util.Arrays.toString(values));
                }
            }
        }
        """;

    /// <summary>For each grey file, the samples of all its slices.</summary>
    public static double[][] ImageJ(params byte[][] files)
    {
        string[] java = ["-Djava.awt.headless=true", "-XX:TieredStopAtLevel=1", "-cp", "/usr/share/java/ij.jar", "Slices.java"];
        return Lines<double[]>(Run("java", java, files, ("Slices.java", ImageJProgram)));
    }

    /// <summary>For each file, the samples of its first series, and its first page's extra channels.</summary>
    public static Reading[] Tifffile(params byte[][] files) => InPython(files, """
        import tifffile
        def read(path):
            tiff = tifffile.TiffFile(path)
            return tiff.asarray(), [tiff.series[0].kind.lower(), *(kind.name for kind in tiff.pages[0].extrasamples)]
        """);

    /// <summary>For each file, the samples of its last unit, and all its cards. Any breach of the standard fails.</summary>
    public static Reading[] Astropy(params byte[][] files) => InPython(files, """
        from astropy.io import fits
        def read(path):
            units = fits.open(path, checksum=True)
            units.verify("exception")
            return units[-1].data, [f"{name}={value}" for unit in units for name, value in unit.header.items()]
        """);

    /// <summary>For each file, its tags by name. Numbers are not put into words, and binary values are in base64.</summary>
    public static JsonObject[] Exiftool(params byte[][] files) =>
        JsonSerializer.Deserialize<JsonObject[]>(Run("exiftool", ["-q", "-json", "-n", "-b", "-struct", "-validate", "-all"], files))!;

    private static Reading[] InPython(byte[][] files, string reader) => Lines<Reading>(Run(Python, ["-W", "error::UserWarning", "-c", $$"""
        import json, sys
        {{reader}}
        for path in sys.argv[1:]:
            data, facts = read(path)
            print(json.dumps({"Shape": data.shape, "Type": data.dtype.name, "Values": data.ravel().tolist(), "Facts": facts}))
        """], files));

    private static T[] Lines<T>(string output) =>
        [.. output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonSerializer.Deserialize<T>(line)!)];

    private static string Run(string program, string[] arguments, byte[][] files, params (string Name, string Text)[] more)
    {
        var folder = Directory.CreateTempSubdirectory("deblur-readers-");
        try
        {
            string[] paths = [.. files.Select((_, i) => Path.Combine(folder.FullName, $"result{i}"))];
            Array.ForEach([.. paths.Zip(files)], file => File.WriteAllBytes(file.First, file.Second));
            Array.ForEach(more, file => File.WriteAllText(Path.Combine(folder.FullName, file.Name), file.Text));
            using var process = Process.Start(new ProcessStartInfo(program, [.. arguments, .. paths])
            {
                WorkingDirectory = folder.FullName,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
            var complaints = process.StandardError.ReadToEndAsync();
            var output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            Assert.Equal((0, ""), (process.ExitCode, complaints.Result));
            return output;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    internal sealed record Reading(int[] Shape, string Type, double[] Values, string[] Facts);
}
