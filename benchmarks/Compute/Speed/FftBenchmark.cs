namespace Deblur.Benchmarks.Speed;

/// <summary>Our forward and inverse pair against FFTW's, taking turns so that both meet the same noise.</summary>
internal static class FftBenchmark
{
    private const int Turns = 15;
    private const int PixelsInATurn = 8 << 20;

    public static void Run()
    {
        Console.WriteLine($"FFT pair, {Lanes.Widest} lanes\n| side | ours, ms | FFTW, ms | ratio |\n|---|---|---|---|");
        foreach (var side in (int[])[256, 320, 512, 1024, 2048])
        {
            var fft = new Fft(side, side);
            var random = new Random(side);
            using var plane = Plane.From(side, side, (_, _) => random.NextSingle());
            using var spectrum = fft.NewSpectrum();
            using var fftw = new Fftw(side);
            var turns = Enumerable.Range(0, Turns).Select(_ => (Ours: Time(RunPair), Theirs: Time(fftw.RunPair))).ToArray();
            double ours = turns.Select(turn => turn.Ours).Median(), theirs = turns.Select(turn => turn.Theirs).Median();
            Console.WriteLine(
                $"| {side} | {1000 * ours:F3} | {1000 * theirs:F3} | {turns.Select(turn => turn.Ours / turn.Theirs).Median():F2} |");

            double Time(Action pair) => Enumerable.Range(0, 1 + PixelsInATurn / plane.Length).Select(_ => Timing.Seconds(pair)).Median();

            void RunPair()
            {
                fft.Forward(plane, spectrum);
                fft.Inverse(spectrum, plane);
            }
        }
    }
}
