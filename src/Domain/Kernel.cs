using Deblur.Kernels;

namespace Deblur;

/// <summary>The shape of a blur.</summary>
public enum KernelKind
{
    /// <summary>A winding path, as a hand draws.</summary>
    Shake,

    /// <summary>Straight motion.</summary>
    Line,

    /// <summary>A disc, from a lens out of focus.</summary>
    Defocus,

    /// <summary>General softness.</summary>
    Gaussian,
}

/// <summary>A blur: what a point of light looks like after it. Its sides are odd, and its weights are not negative and sum to 1.</summary>
public sealed class Kernel
{
    /// <summary>The longest side that a kernel can have.</summary>
    public const int MaxSize = 255;

    // Weights this near to a sum of 1 are kept bit for bit, so that a saved kernel reproduces its result.
    private const double SumTolerance = 1e-5;

    private readonly float[] _weights;
    private readonly Lazy<KernelKind> _kind;

    /// <summary>Scales <paramref name="weights"/> to a sum of 1. An even side gains a row or column of zeros at its end.</summary>
    /// <param name="weights">Rows from the top.</param>
    /// <param name="width">Weights in a row.</param>
    /// <param name="height">Rows.</param>
    /// <exception cref="DeblurException">The weights are not a blur, or there are too many.</exception>
    public Kernel(ReadOnlySpan<float> weights, int width, int height)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(width);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(height);
        ArgumentOutOfRangeException.ThrowIfNotEqual(weights.Length, (long)width * height);
        if (Math.Max(width, height) > MaxSize)
        {
            throw new DeblurException("kernel_too_large", $"The kernel is {width} x {height}, and the limit is {MaxSize} x {MaxSize}.");
        }

        var sum = CheckedSum(weights, width);
        var divisor = Math.Abs(sum - 1) < SumTolerance ? 1 : sum;
        (Width, Height) = (width | 1, height | 1);
        _weights = new float[Width * Height];
        for (var i = 0; i < weights.Length; i++)
        {
            _weights[i / width * Width + i % width] = (float)(weights[i] / divisor);
        }

        _kind = new Lazy<KernelKind>(() =>
        {
            using var plane = this.ToPlane();
            return KernelShapes.Classify(plane);
        });
    }

    /// <summary>Weights in a row.</summary>
    public int Width { get; }

    /// <summary>Rows.</summary>
    public int Height { get; }

    /// <summary>The weights, in rows from the top.</summary>
    public ReadOnlySpan<float> Weights => _weights;

    /// <summary>The shape that describes the weights best.</summary>
    public KernelKind Kind => _kind.Value;

    internal static Kernel Point { get; } = new([1], 1, 1);

    /// <summary>The longer side.</summary>
    internal int Size => Math.Max(Width, Height);

    /// <summary>Whether something moved to make it, as against a lens that was out of focus.</summary>
    internal bool IsPath => Kind is KernelKind.Shake or KernelKind.Line;

    /// <summary>Whether it leaves a picture as it is.</summary>
    internal bool IsPoint => this[Width / 2, Height / 2] > 0 && Weights.Count(0) == Weights.Length - 1;

    /// <summary>The weight in column <paramref name="x"/> of row <paramref name="y"/>.</summary>
    public float this[int x, int y] => Weights.Slice(y * Width, Width)[x];

    private static double CheckedSum(ReadOnlySpan<float> weights, int width)
    {
        double sum = 0;
        for (var i = 0; i < weights.Length; i++)
        {
            if (!float.IsFinite(weights[i]) || weights[i] < 0)
            {
                var fault = float.IsFinite(weights[i]) ? "negative" : "not a finite number";
                throw new DeblurException(
                    "invalid_kernel", $"The kernel's weight in row {i / width + 1}, column {i % width + 1} is {fault}.");
            }

            sum += weights[i];
        }

        return sum > 0
            ? sum
            : throw new DeblurException("invalid_kernel", "The kernel is all zeros. At least one weight must be positive.");
    }
}
