namespace Deblur.Imaging.Jpeg;

/// <summary>Steps over the blocks of one restart interval, without working out their values (ITU-T T.81, F.2.2 and G.2).</summary>
/// <param name="bits">The interval's coded data.</param>
/// <param name="first">The first coefficient that the scan holds, in zigzag order.</param>
/// <param name="last">The last.</param>
/// <param name="refines">Whether the scan adds one more bit to what an earlier one sent.</param>
internal sealed class JpegBlocks(JpegBits bits, int first, int last, bool refines)
{
    private const int SixteenZeros = 15;

    // In a progressive scan, one code can end the band of many blocks.
    private int _ended;

    /// <param name="dc">The table for the first coefficient.</param>
    /// <param name="ac">The table for the others.</param>
    /// <param name="nonzero">A bit for each coefficient of the block that a scan has set.</param>
    public void Skip(JpegTable? dc, JpegTable? ac, ref ulong nonzero)
    {
        if (first == 0)
        {
            bits.Read(refines ? 1 : bits.Symbol(dc));
        }

        var k = Math.Max(first, 1);
        while (_ended == 0 && k <= last)
        {
            var (zeros, size) = Math.DivRem(bits.Symbol(ac), 16);
            if (size == 0 && zeros < SixteenZeros)
            {
                _ended = first == 0 ? 1 : (1 << zeros) + bits.Read(zeros);
                break;
            }

            bits.Read(size);
            k = refines ? Refine(k, zeros, nonzero) : k + zeros;
            nonzero |= size == 0 ? 0 : k <= last ? 1UL << k : throw new EndOfStreamException();
            k++;
        }

        if (_ended > 0)
        {
            _ended--;
            Refine(k, int.MaxValue, refines ? nonzero : 0);
        }
    }

    // Goes to the coefficient after so many that are still zero. Each other one on the way has a bit of correction.
    private int Refine(int k, int zeros, ulong nonzero)
    {
        for (; refines && k <= last; k++)
        {
            if ((nonzero >> k & 1) != 0)
            {
                bits.Read(1);
            }
            else if (zeros-- == 0)
            {
                break;
            }
        }

        return k;
    }
}
