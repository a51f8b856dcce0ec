namespace Deblur.Survey;

/// <summary>Measures noise in the finest diagonal detail, which blur has emptied of signal (Immerkær 1996).</summary>
internal static class NoiseLevel
{
    public static float Of(Plane plane)
    {
        double sum = 0;
        for (var y = 1; y < plane.Height - 1; y++)
        {
            for (var x = 1; x < plane.Width - 1; x++)
            {
                sum += Math.Abs(Bend(x, y - 1) - 2 * Bend(x, y) + Bend(x, y + 1));
            }
        }

        return (float)(sum / Math.Max(1, (plane.Width - 2) * (plane.Height - 2)) / 6 * Math.Sqrt(Math.PI / 2));

        float Bend(int x, int y) => plane[x - 1, y] - 2 * plane[x, y] + plane[x + 1, y];
    }
}
