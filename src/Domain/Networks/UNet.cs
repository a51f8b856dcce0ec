namespace Deblur.Networks;

/// <summary>
/// A small U-Net (Ronneberger, Fischer and Brox 2015) from planes to planes, as training/recipe/unet.py defines it. Immutable.
/// </summary>
internal sealed class UNet
{
    private readonly Convolution _stem, _head;
    private readonly Level _body;
    private readonly int _coarsest;

    public UNet(BinaryReader reader)
    {
        (int Before, int After)[] levels =
            [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => (reader.ReadInt32(), reader.ReadInt32()))];
        (_stem, _body, _head) = (new Convolution(reader), new Level(reader, levels), new Convolution(reader));
        _coarsest = 1 << levels.Length;
    }

    /// <summary>The planes' sides are even. The result does not depend on the threads.</summary>
    public Planes Apply(IReadOnlyList<Plane> planes, RunContext run) => Apply(planes, planes[0].Bounds, run);

    /// <summary>The same for a network that sees only a window, whose corner and sides are even. Outside it the outputs are zero.</summary>
    public Planes Apply(IReadOnlyList<Plane> planes, Region window, RunContext run)
    {
        using var result = ApplyFolded(planes, window, run);
        var (width, height) = (planes[0].Width, planes[0].Height);
        var outputs = new Planes(_head.Outputs / 4, _ => window == planes[0].Bounds ? planes[0].Like() : Plane.Zeros(width, height));
        result.Unfold(outputs.All, window);
        return outputs;
    }

    /// <summary>The outputs for the whole planes as four times as many, for every 2 x 2 pixels.</summary>
    public FeatureMap ApplyFolded(IReadOnlyList<Plane> planes, RunContext run) => ApplyFolded(planes, planes[0].Bounds, run);

    private FeatureMap ApplyFolded(IReadOnlyList<Plane> planes, Region window, RunContext run)
    {
        var (width, height) = (Folded(Math.Max(window.Width, Convolution.LeastWidth * _coarsest)), Folded(window.Height));
        var folded = FeatureMap.Fold(planes, window, width, height);
        using var features = _body.Apply(Convolution.Through([_stem], folded, run), run);
        return _head.Apply(features, float.MinValue, run);

        int Folded(int length) => (length + _coarsest - 1) / _coarsest * _coarsest / 2;
    }

    private sealed class Level
    {
        private readonly Convolution[] _before, _after;
        private readonly (Convolution Down, Level Inner, Convolution UpEven, Convolution UpOdd)? _coarser;

        public Level(BinaryReader reader, ReadOnlySpan<(int Before, int After)> levels)
        {
            _before = Convolution.Read(reader, levels[0].Before);
            _coarser = levels.Length == 1 ? null : (new Convolution(reader), new Level(reader, levels[1..]), new(reader), new(reader));
            _after = Convolution.Read(reader, levels[0].After);
        }

        public FeatureMap Apply(FeatureMap input, RunContext run)
        {
            var features = Convolution.Through(_before, input, run);
            if (_coarser is var (down, inner, upEven, upOdd))
            {
                using var coarse = inner.Apply(down.Apply(features, 0, run), run);
                upEven.AddTo(features, 0, coarse);
                upOdd.AddTo(features, 1, coarse);
            }

            return Convolution.Through(_after, features, run);
        }
    }
}
