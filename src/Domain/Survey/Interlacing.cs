namespace Deblur.Survey;

/// <summary>Recognises a frame of interlaced video, whose odd and even rows are two pictures taken at different moments.</summary>
internal static class Interlacing
{
    // In any one picture a row is nearer to its neighbours' mean than to that of the rows beyond them. Noise makes the two equal.
    private const double CombRatio = 1.5;

    // About two 8-bit steps, squared.
    private const double LeastComb = 6e-5;

    public static bool Shows(Plane brightness)
    {
        double near = 0, far = 0;
        for (var y = 2; y < brightness.Height - 2; y++)
        {
            for (var x = 0; x < brightness.Width; x++)
            {
                float next = Bend(x, y, 1), beyond = Bend(x, y, 2);
                (near, far) = (near + next * next, far + beyond * beyond);
            }
        }

        return near > CombRatio * far + LeastComb * brightness.Length;

        float Bend(int x, int y, int reach) => brightness[x, y] - (brightness[x, y - reach] + brightness[x, y + reach]) / 2;
    }
}
