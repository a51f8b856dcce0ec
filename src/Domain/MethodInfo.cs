namespace Deblur;

/// <summary>A way of finding the blur.</summary>
public sealed class MethodInfo
{
    internal MethodInfo(string name, string suits, int maxKernelSize, IReadOnlyList<MethodParameter> parameters) =>
        (Name, Suits, MaxKernelSize, Parameters) = (name, suits, maxKernelSize, parameters);

    /// <summary>The value for <see cref="DeblurOptions.Method"/>.</summary>
    public string Name { get; }

    /// <summary>The pictures that it is good for.</summary>
    public string Suits { get; }

    /// <summary>The largest <see cref="DeblurOptions.KernelSize"/> that it takes.</summary>
    public int MaxKernelSize { get; }

    /// <summary>What can be adjusted.</summary>
    public IReadOnlyList<MethodParameter> Parameters { get; }
}
