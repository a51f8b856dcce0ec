namespace Deblur.Survey;

/// <summary>Recognises a frame of interlaced video, whose odd and even rows are two pictures taken at different moments.</summary>
internal static class Interlacing
{
    // The combing threshold: the energy of vertical second differences at a spacing of one row, over that at two rows. The ratio is below 1
    // in a progressive picture, and 1 in pure noise.
    private const double CombRatio = 1.5;

    // The margin by which the threshold must be passed, in squared brightness per pixel: about two 8-bit steps, squared.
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
