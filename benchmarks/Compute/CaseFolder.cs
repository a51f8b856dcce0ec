using System.Globalization;
using Deblur.Imaging;

namespace Deblur.Benchmarks;

/// <summary>A blurred picture, its sharp twin, and the true kernel if that is known.</summary>
internal sealed record Case(string Name, Picture Blurred, Picture Sharp, Kernel? Kernel, int KernelSize);

/// <summary>A folder whose cases.csv has the columns case, blurred, sharp, kernel and kernel_size, with paths from the folder.</summary>
internal static class CaseFolder
{
    public static string NameOf(string folder) => Path.GetFileName(Path.TrimEndingDirectorySeparator(folder));

    /// <summary>Decodes each case when it is reached.</summary>
    public static IEnumerable<Case> Read(string folder)
    {
        var rows = File.ReadAllLines(Path.Combine(folder, "cases.csv"))
            .Where(line => line.Length > 0).Select(line => line.Split(',')).ToList();
        return rows.Skip(1).Select(row => rows[0].Zip(row).ToDictionary()).Select(row => new Case(
            row["case"],
            Decode(Bytes(row["blurred"])),
            Decode(Bytes(row["sharp"])),
            row["kernel"].Length == 0 ? null : KernelFile.Read(Bytes(row["kernel"])).Kernel,
            int.Parse(row["kernel_size"], CultureInfo.InvariantCulture)));

        byte[] Bytes(string path) => File.ReadAllBytes(Path.Combine(folder, path));
    }

    private static Picture Decode(byte[] bytes)
    {
        var file = PictureFile.Open(bytes, long.MaxValue);
        return PictureDecoder.Decode(file, RunContext.Alone, CancellationToken.None).Picture;
    }
}
