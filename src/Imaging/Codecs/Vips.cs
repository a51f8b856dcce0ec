using NetVips;

namespace Deblur.Imaging;

/// <summary>Sets libvips up, once for the process.</summary>
internal static class Vips
{
    private static readonly Lazy<bool> Started = new(Configure);

    public static void Start() => _ = Started.Value;

    private static bool Configure()
    {
        // A codec works through its file in order, so more threads would gain little and would break the job's budget of cores.
        NetVips.NetVips.Concurrency = 1;
        Cache.Max = 0;
        Operation.Block("VipsForeignLoad", true);
        foreach (var loader in new[] { "Jpeg", "Png", "Webp", "Tiff", "Heif", "Nsgif" })
        {
            Operation.Block($"VipsForeignLoad{loader}", false);
        }

        return true;
    }
}
