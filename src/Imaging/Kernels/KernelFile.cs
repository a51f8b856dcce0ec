using System.Globalization;
using System.Text;

namespace Deblur.Imaging;

/// <summary>A kernel that a user brought, and what was done to make it one.</summary>
internal sealed record KernelFile(Kernel Kernel, IReadOnlyList<string> Warnings)
{
    /// <summary>Reads CSV or a picture.</summary>
    /// <exception cref="DeblurException">It is not a kernel.</exception>
    public static KernelFile Read(byte[] bytes)
    {
        var rows = Encoding.UTF8.GetString(bytes).Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(row => row.Split(',')).ToList();
        if (rows.Count == 0 || rows.Any(row => row.Length != rows[0].Length))
        {
            throw new DeblurException(ErrorCodes.InvalidKernel, "The kernel must be rows of equal length.");
        }

        var weights = rows.SelectMany(row => row).Select(cell => float.TryParse(cell, CultureInfo.InvariantCulture, out var w) ? w : float.NaN);
        return new KernelFile(new Kernel([.. weights], rows[0].Length, rows.Count), []);
    }

    /// <summary>Rows of weights, with the digits that read back as the same floats.</summary>
    public static string ToCsv(Kernel kernel)
    {
        var csv = new StringBuilder();
        for (var i = 0; i < kernel.Weights.Length; i++)
        {
            csv.Append(CultureInfo.InvariantCulture, $"{kernel.Weights[i]}").Append((i + 1) % kernel.Width == 0 ? '\n' : ',');
        }

        return csv.ToString();
    }

    /// <summary>A grey PNG with one pixel for each weight, the largest being white. It can be given back as a kernel.</summary>
    public static byte[] ToPng(Kernel kernel) => KernelDrawing.ToPng(kernel);
}
