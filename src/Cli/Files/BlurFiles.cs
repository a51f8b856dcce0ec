using System.Text;

namespace Deblur.Cli;

/// <summary>Where <c>--save-kernel</c> puts a result's blur.</summary>
internal sealed record BlurFiles(string KernelPath, string FieldPath)
{
    /// <summary>Writes nothing where the picture was left alone, and a field only where the blur varies.</summary>
    public void Write(BlurField? field, bool replace)
    {
        if (field is null)
        {
            return;
        }

        Disk.Write(KernelPath, Encoding.UTF8.GetBytes(KernelFile.ToCsv(field.Kernel)), replace);
        if (field.Kind != FieldKind.Uniform)
        {
            Disk.Write(FieldPath, FieldJson.Write(field), replace);
        }
    }
}
