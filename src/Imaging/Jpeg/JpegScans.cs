using Deblur.Imaging.Binary;
using Deblur.Imaging.Libvips;
using NetVips;
using static Deblur.Imaging.Jpeg.JpegSegment;

namespace Deblur.Imaging.Jpeg;

/// <summary>
/// Tells a JPEG that has all its pixels from one that is cut or corrupt, by counting its blocks. libjpeg only warns of both, and the
/// words of its warning are no guide: libvips keeps one error message for all threads.
/// </summary>
internal sealed class JpegScans(byte[] jpeg, long maxPixels)
{
    private const byte Progressive = 0xC2, HuffmanTables = 0xC4, RestartInterval = 0xDD;
    private const int Side = 8, LastCoefficient = 63, AcTable = 0x10, MostScans = 256;

    // Frames of a video leave out their tables, which are then those that libjpeg writes by default.
    private static readonly Lazy<byte[]> UsualTables = new(() => Image.Black(Side, Side, 3).Then(black => black.JpegsaveBuffer()));

    private readonly Dictionary<int, JpegTable> _tables = [];
    private readonly Dictionary<int, Component> _components = [];
    private (int Width, int Height, int Across, int Down, bool IsProgressive) _frame;
    private int _interval, _scans;

    /// <summary>A copy with an end marker, and with fill in place of any padding; null if some pixels are missing.</summary>
    public static byte[]? Mend(byte[] jpeg, long maxPixels)
    {
        try
        {
            return new JpegScans([.. jpeg], maxPixels).Mend();
        }
        catch (EndOfStreamException)
        {
            return null;
        }
    }

    private static void Require(bool holds) => _ = holds ? 0 : throw new EndOfStreamException();

    private static int Covering(int length, int piece) => (length + piece - 1) / piece;

    private byte[] Mend()
    {
        foreach (var usual in All(UsualTables.Value).Where(segment => segment.Marker == HuffmanTables))
        {
            ReadTables(new ByteSource(UsualTables.Value[usual.At..usual.End]));
        }

        var (end, closed) = (0, false);
        foreach (var segment in All(jpeg))
        {
            var parameters = new ByteSource(jpeg[segment.At..(segment.At + segment.Length)]);
            closed = segment.Marker == EndOfImage;
            if (segment.IsFrame)
            {
                ReadFrame(parameters, segment.Marker == Progressive);
            }
            else if (segment.Marker == HuffmanTables)
            {
                ReadTables(parameters);
            }
            else if (segment.Marker == RestartInterval)
            {
                _interval = (int)parameters.Number(0, 2);
            }
            else if (segment.Marker == StartOfScan)
            {
                ReadScan(parameters, segment.At + segment.Length);
                end = segment.End;
            }
        }

        // A progressive file may stop short of the last bits, but only its end marker says that this was meant.
        Require(end > 0 && _components.Values.All(component => closed ? component.IsBegun : component.Finished == ulong.MaxValue));
        return [.. jpeg.AsSpan(0, end), Mark, EndOfImage];
    }

    private void ReadFrame(ByteSource frame, bool progressive)
    {
        Require(_components.Count == 0 && frame[5] is > 0 and <= 4);
        for (var at = 6; at < 6 + 3 * frame[5]; at += 3)
        {
            var (across, down) = Math.DivRem((int)frame[at + 1], 16);
            Require(across > 0 && down > 0 && _components.TryAdd(frame[at], new Component(across, down)));
        }

        var (width, height) = ((int)frame.Number(3, 2), (int)frame.Number(1, 2));
        Require((long)width * height <= maxPixels);
        _frame = (width, height, _components.Values.Max(one => one.Across), _components.Values.Max(one => one.Down), progressive);
    }

    private void ReadTables(ByteSource tables)
    {
        for (var at = 0; at < tables.Length;)
        {
            var counts = tables.Bytes(at + 1, 16);
            var symbols = tables.Bytes(at + 1 + counts.Length, counts.Sum(count => count));
            _tables[tables[at]] = new JpegTable(counts, symbols);
            at += 1 + counts.Length + symbols.Length;
        }
    }

    private void ReadScan(ByteSource scan, int at)
    {
        var parts = Enumerable.Range(0, scan[0]).Select(i => (
            Component: _components.GetValueOrDefault(scan[1 + 2 * i]) ?? throw new EndOfStreamException(),
            Dc: _tables.GetValueOrDefault(scan[2 + 2 * i] / 16),
            Ac: _tables.GetValueOrDefault(AcTable + scan[2 + 2 * i] % 16))).ToArray();

        // Cameras write anything here in a sequential scan, which can only hold everything.
        var band = _frame.IsProgressive ? scan.Bytes(1 + 2 * parts.Length, 3) : [0, LastCoefficient, 0];
        var (first, last, refines, final) = (band[0], band[1], band[2] >= 16, band[2] % 16 == 0);
        Require(++_scans <= MostScans && first <= last && last <= LastCoefficient && (first == 0 ? parts.Length > 0 : parts.Length == 1));

        // A scan of one component has a block in each unit. Otherwise a unit has each component's share of an area.
        var alone = parts is [var only] ? only.Component : null;
        var units = Covering(_frame.Width * (alone?.Across ?? 1), Side * _frame.Across)
            * Covering(_frame.Height * (alone?.Down ?? 1), Side * _frame.Down);
        var nonzero = first > 0 ? alone!.Nonzero ??= new ulong[units] : new ulong[1];
        for (int unit = 0, restart = 0; unit < units; restart++)
        {
            at = restart == 0 ? at : PassRestart(at, restart - 1);
            var end = NextMarker(jpeg, at, restarts: true);
            var bits = new JpegBits(jpeg, at, end);
            var blocks = new JpegBlocks(bits, first, last, refines);
            for (var stop = _interval == 0 ? units : Math.Min(units, unit + _interval); unit < stop; unit++)
            {
                foreach (var (component, dc, ac) in parts)
                {
                    for (var block = alone is null ? component.Across * component.Down : 1; block > 0; block--)
                    {
                        blocks.Skip(dc, ac, ref nonzero[first > 0 ? unit : 0]);
                    }
                }
            }

            Require(bits.RestIsPadding());
            jpeg.AsSpan(bits.At..end).Fill(Mark);
            at = end;
        }

        foreach (var (component, _, _) in parts)
        {
            component.IsBegun |= first == 0;
            component.Finished |= final ? ulong.MaxValue >> (LastCoefficient - last + first) << first : 0;
        }
    }

    private int PassRestart(int at, int number)
    {
        var fill = jpeg.AsSpan(at).IndexOfAnyExcept(Mark);
        Require(fill > 0 && jpeg[at + fill] == FirstRestart + number % 8);
        return at + fill + 1;
    }

    private sealed record Component(int Across, int Down)
    {
        public bool IsBegun { get; set; }

        /// <summary>A bit for each coefficient that has been sent down to its last bit.</summary>
        public ulong Finished { get; set; }

        public ulong[]? Nonzero { get; set; }
    }
}
