namespace Deblur.Networks;

/// <summary>Opens the weights that training/run wrote, which are inside the assembly.</summary>
internal static class ModelFile
{
    public static T Read<T>(string name, Func<BinaryReader, T> read)
    {
        using var reader = new BinaryReader(typeof(ModelFile).Assembly.GetManifestResourceStream($"{name}.bin")!);
        return read(reader);
    }
}
