namespace Deblur.Evidence;

/// <summary>
/// Where a kernel fits a picture. Each place shows how much detail it has at frequencies that the kernel only weakens; that says how
/// much it would have, blurred or sharp, at those which the kernel stops (after Chakrabarti, Zickler and Freeman 2010).
/// </summary>
internal static class FitMap
{
    // The kernel stops the frequencies at which its power is under this. A line passes all of some frequencies, and any other
    // kernel weakens nearly all, so it must be judged by those that it stops most.
    private const float LineStopLevel = 0.04f, OtherStopLevel = 0.006f;

    // A sharp photograph's own softness, and JPEG, empty the finest detail.
    private const float RollOff = 0.35f;

    // Each band's expected energy is moved by a factor, for what the model leaves out: a blur is never exact, and sharp things are soft.
    private const float LineFactor = 2.8f, OtherFactor = 1.2f, SharpFactor = 0.3f, LeastContrast = 3, CrispFactor = 0.1f;

    private const float LeastNoise = 0.004f;
    private const int Reach = 2;

    // One sharp edge refutes a blur, but one soft edge proves none.
    private const float MostAgainst = 2, MostFor = 1;

    /// <summary>
    /// For each pixel, the logarithm of how much likelier the kernel is than no blur, or than softness in every direction.
    /// </summary>
    /// <param name="brightness">As stored.</param>
    /// <param name="kernel">At the same scale.</param>
    /// <param name="isLine">Whether it is straight.</param>
    /// <param name="noise">The standard deviation of the noise.</param>
    public static Plane Of(Plane brightness, Plane kernel, bool isLine, float noise)
    {
        var fft = Fft.Covering(brightness.Width + 2 * kernel.Width + 8, brightness.Height + 2 * kernel.Height + 8);
        using var padded = brightness.PadPeriodic(fft.Width, fft.Height);
        using Spectrum spectrum = fft.Forward(padded), transfer = fft.Transfer(kernel);
        using Plane passed = transfer.Power(), laplacian = fft.Laplacian(), multiplicity = fft.Multiplicity();
        var (stopLevel, factor) = isLine ? (LineStopLevel, LineFactor) : (OtherStopLevel, OtherFactor);
        using var stopped = Measure((power, _) => stopLevel / (power + stopLevel));
        using var weakened = Measure((power, _) => MathF.Sqrt(power) * Math.Max(0, 1 - power));
        using var crisp = Measure((power, bend) => power * bend / (1 + bend));

        var evidence = brightness.Like();
        var variance = MathF.Pow(Math.Max(noise, LeastNoise), 2);
        float quiet = variance * stopped.Noise, blurRatio = factor * stopped.Blurred / weakened.Blurred;
        var sharpRatio = Math.Max(LeastContrast * blurRatio, SharpFactor * stopped.Sharp / weakened.Sharp);
        var crispRatio = CrispFactor * crisp.Blurred / weakened.Blurred;
        Span<float> result = evidence.Values, seen = stopped.Energy.Values, near = weakened.Energy.Values, fine = crisp.Energy.Values;
        for (var i = 0; i < result.Length; i++)
        {
            var detail = Math.Max(0, near[i] - variance * weakened.Noise);
            float ifSharp = quiet + sharpRatio * detail, ifBlurred = quiet + blurRatio * detail;
            var ratio = MathF.Log(ifSharp / ifBlurred) - seen[i] * (1 / ifBlurred - 1 / ifSharp);

            // What is soft across the motion too speaks for neither.
            var trust = Math.Min(1, Math.Max(0, fine[i] - variance * crisp.Noise) / (crispRatio * detail + 1e-12f));
            result[i] = Math.Clamp(ratio > 0 ? trust * ratio : ratio, -MostAgainst, MostFor);
        }

        return evidence;

        Band Measure(Func<float, float, float> gainAt)
        {
            using var gains = passed.Like();
            Span<float> gain = gains.Values, power = passed.Values, bend = laplacian.Values, count = multiplicity.Values;
            double sharp = 0, blurred = 0, white = 0;
            for (var i = 0; i < gain.Length; i++)
            {
                // A photograph's gradients have about the same power at every frequency.
                var flat = gainAt(power[i], bend[i]) / (1 + RollOff * bend[i] * bend[i]);
                gain[i] = flat * MathF.Sqrt(bend[i]);
                var share = count[i] * flat * flat;
                (sharp, blurred, white) = (sharp + share, blurred + share * power[i], white + share * bend[i]);
            }

            using var filtered = spectrum.Clone();
            using var values = fft.NewPlane();
            filtered.Multiply(gains);
            fft.Inverse(filtered, values);
            using var squares = values.Crop(brightness.Bounds);
            squares.Multiply(squares);
            using var boxed = squares.BoxMean(Reach);
            return new Band(
                boxed.BoxMean(Reach), (float)sharp / values.Length, (float)blurred / values.Length, (float)white / values.Length);
        }
    }

    /// <summary>A band's local energy, and what that would be for unit gradients that are sharp or blurred, and for unit noise.</summary>
    private sealed record Band(Plane Energy, float Sharp, float Blurred, float Noise) : IDisposable
    {
        public void Dispose() => Energy.Dispose();
    }
}
