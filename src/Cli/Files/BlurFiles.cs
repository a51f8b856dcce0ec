using System.Text;
using Deblur.Imaging.Fields;

namespace Deblur.Cli;

/// <summary>Where <c>--save-kernel</c> puts a result's blur.</summary>
internal sealed record BlurFiles(string KernelPath, string FieldPath, bool Replace)
{
    /// <summary>Writes nothing where the picture was left alone, and a field only where the kernel does not say it all.</summary>
    public void Write(BlurField? field)
    {
        if (field is null)
        {
            return;
        }

        Disk.Write(KernelPath, Encoding.UTF8.GetBytes(KernelFile.ToCsv(field.Kernel)), Replace);
        if (!field.IsOneKernel)
        {
            Disk.Write(FieldPath, FieldJson.Write(field), Replace);
        }
        else if (Replace && File.Exists(FieldPath))
        {
            // It belongs to the result that is being replaced.
            File.Delete(FieldPath);
        }
    }
}
