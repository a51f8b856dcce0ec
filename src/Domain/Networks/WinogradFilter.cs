using System.Runtime.CompilerServices;

namespace Deblur.Networks;

/// <summary>
/// A filter of 3 x 3 pixels with a quarter of the multiplications, by F(4 x 4, 3 x 3) of Lavin and Gray 2016. Each patch of 6 x 6 inputs is
/// transformed, each of its 36 points is multiplied by a matrix of its own, and a second transform gives 4 x 4 outputs. Immutable.
/// </summary>
internal sealed unsafe class WinogradFilter
{
    /// <summary>The side of the square of outputs that one patch gives.</summary>
    public const int Side = 4;

    private const int PatchSide = Side + 2, Points = PatchSide * PatchSide;

    // The patches that are transformed together. More would no longer stay in the nearest cache.
    private const int Group = WeightMatrix.Pixels;

    // The second transform adds this point to every output, so it carries the biases.
    private const int BiasPoint = PatchSide + 1;

    // The paper's G, from a row of the filter to its points.
    private static readonly double[][] ToPoints =
    [
        [1 / 4.0, 0, 0], [-1 / 6.0, -1 / 6.0, -1 / 6.0], [-1 / 6.0, 1 / 6.0, -1 / 6.0],
        [1 / 24.0, 1 / 12.0, 1 / 6.0], [1 / 24.0, -1 / 12.0, 1 / 6.0], [0, 0, 1],
    ];

    private readonly WeightMatrix[] _matrices = new WeightMatrix[Points];

    /// <param name="weights">By row, column, input and output.</param>
    /// <param name="biases">One for each output.</param>
    public WinogradFilter(float[] weights, float[] biases)
    {
        var (mixed, taps) = (new float[weights.Length / 9], weights.Chunk(weights.Length / 9).ToArray());
        for (var point = 0; point < Points; point++)
        {
            Array.Clear(mixed);
            for (var tap = 0; tap < taps.Length; tap++)
            {
                Pointwise.AddScaled(mixed, taps[tap], (float)(ToPoints[point / PatchSide][tap / 3] * ToPoints[point % PatchSide][tap % 3]));
            }

            _matrices[point] = new WeightMatrix(1, mixed, point == BiasPoint ? biases : new float[biases.Length]);
        }
    }

    /// <summary>Writes the rows from a multiple of <see cref="Side"/> up to an end. No output is less than the floor.</summary>
    public void Apply(FeatureMap input, FeatureMap output, int top, int end, float floor)
    {
        switch (Lanes.Widest)
        {
            case 16: Apply<Lanes512>(input, output, top, end, floor); break;
            case 8: Apply<Lanes256>(input, output, top, end, floor); break;
            default: Apply<Lanes128>(input, output, top, end, floor); break;
        }
    }

    // The paper's Bᵀ, along one row or column.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Spread<T>(float* source, nint from, float* target, nint to)
        where T : unmanaged, ILanes<T>
    {
        T d1 = *(T*)(source + from), d2 = *(T*)(source + 2 * from), d3 = *(T*)(source + 3 * from), d4 = *(T*)(source + 4 * from);
        T even = T.MultiplyAdd(T.All(-4), d2, d4), odd = T.MultiplyAdd(T.All(-4), d1, d3), evenStep = d4 - d2, oddStep = d3 - d1;
        *(T*)target = T.MultiplyAdd(T.All(4), *(T*)source - d2, evenStep);
        *(T*)(target + to) = even + odd;
        *(T*)(target + 2 * to) = even - odd;
        *(T*)(target + 3 * to) = T.MultiplyAdd(T.All(2), oddStep, evenStep);
        *(T*)(target + 4 * to) = T.MultiplyAdd(T.All(-2), oddStep, evenStep);
        *(T*)(target + 5 * to) = T.MultiplyAdd(T.All(-4), oddStep, *(T*)(source + 5 * from) - d3);
    }

    // The paper's Aᵀ, along one row or column.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Gather<T>(float* source, nint from, float* target, nint to, T least)
        where T : unmanaged, ILanes<T>
    {
        T m1 = *(T*)(source + from), m2 = *(T*)(source + 2 * from), m3 = *(T*)(source + 3 * from), m4 = *(T*)(source + 4 * from);
        T nearSum = m1 + m2, nearStep = m1 - m2, farSum = m3 + m4, farStep = m3 - m4;
        *(T*)target = T.Max(*(T*)source + nearSum + farSum, least);
        *(T*)(target + to) = T.Max(T.MultiplyAdd(T.All(2), farStep, nearStep), least);
        *(T*)(target + 2 * to) = T.Max(T.MultiplyAdd(T.All(4), farSum, nearSum), least);
        *(T*)(target + 3 * to) = T.Max(T.MultiplyAdd(T.All(8), farStep, nearStep + *(T*)(source + 5 * from)), least);
    }

    // A last vector may reach into the next pixel's channels. The matrices do not read those lanes.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ToPatch<T>(float* corner, nint channels, nint stride, float* points, nint pointStep, float* scratch)
        where T : unmanaged, ILanes<T>
    {
        for (var channel = 0; channel < channels; channel += T.Count)
        {
            for (var column = 0; column < PatchSide; column++)
            {
                Spread<T>(corner + column * channels + channel, stride, scratch + column * T.Count, PatchSide * T.Count);
            }

            for (var row = 0; row < PatchSide; row++)
            {
                Spread<T>(scratch + row * PatchSide * T.Count, T.Count, points + row * PatchSide * pointStep + channel, pointStep);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FromPatch<T>(float* points, nint pointStep, float* corner, nint channels, nint stride, float floor, float* scratch)
        where T : unmanaged, ILanes<T>
    {
        T unbounded = T.All(float.MinValue), least = T.All(floor);
        for (var channel = 0; channel < channels; channel += T.Count)
        {
            for (var column = 0; column < PatchSide; column++)
            {
                var from = points + column * pointStep + channel;
                Gather(from, PatchSide * pointStep, scratch + column * T.Count, PatchSide * T.Count, unbounded);
            }

            for (var row = 0; row < Side; row++)
            {
                Gather(scratch + row * PatchSide * T.Count, T.Count, corner + row * stride + channel, channels, least);
            }
        }
    }

    private void Apply<T>(FeatureMap input, FeatureMap output, int top, int end, float floor)
        where T : unmanaged, ILanes<T>
    {
        int inputs = Lanes.RoundUp(input.Channels), outputs = output.Channels, across = (output.Width + Side - 1) / Side;
        var patches = across * ((end - top + Side - 1) / Side);

        // The spare vector in each row keeps the rows from competing for one set of the cache.
        using Plane before = Plane.Zeros(Group * inputs + Lanes.Most, Points), scratch = Plane.Uninitialised(Lanes.Most, Points);
        using var after = Plane.Uninitialised(Group * outputs + Lanes.Most, Points);
        for (var first = 0; first < patches; first += Group)
        {
            var count = Math.Min(Group, patches - first);
            for (var i = 0; i < count; i++)
            {
                var (row, column) = Math.DivRem(first + i, across);
                var corner = input.At(Side * column - 1, top + Side * row - 1);
                ToPatch<T>(corner, input.Channels, input.Stride, before.Pointer + i * inputs, before.Width, scratch.Pointer);
            }

            float* source = before.Pointer, target = after.Pointer;
            for (var point = 0; point < Points; point++, source += before.Width, target += after.Width)
            {
                _matrices[point].Apply(source, inputs, 0, target, Group, float.MinValue);
            }

            for (var i = 0; i < count; i++)
            {
                var (row, column) = Math.DivRem(first + i, across);
                var corner = output.At(Side * column, top + Side * row);
                FromPatch<T>(after.Pointer + i * outputs, after.Width, corner, outputs, output.Stride, floor, scratch.Pointer);
            }
        }
    }
}
