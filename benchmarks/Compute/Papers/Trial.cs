using Deblur.Metrics;
using Deblur.Pixels;

namespace Deblur.Benchmarks.Papers;

/// <summary>A result's PSNR and its gain over the input's, in dB, and its squared error over that with the true kernel.</summary>
internal readonly record struct Score(double Psnr, double Gain, double Ratio)
{
    public const string Header = "PSNR, dB | gain, dB | ratios under 2";

    /// <summary>The cells under <see cref="Header"/>.</summary>
    public static string Summary(IReadOnlyList<Score> scores) =>
        $"{scores.Average(s => s.Psnr):F2} | {scores.Average(s => s.Gain):F2} | {scores.Count(s => s.Ratio < 2)} of {scores.Count}";
}

/// <summary>A case with a known kernel, on which methods can be tried.</summary>
internal sealed class Trial(Case @case)
{
    private const int SizeMargin = 4;

    private double? _inputError, _idealError;

    public Case Case => @case;

    public Kernel Kernel => @case.Kernel ?? throw new InvalidDataException($"The case {@case.Name} has no kernel.");

    /// <summary>The options for a method that is told a slightly generous size.</summary>
    public DeblurOptions Options(string method, params (MethodParameter Parameter, double Value)[] parameters) => new()
    {
        Method = method,
        KernelSize = @case.KernelSize + SizeMargin,
        Parameters = parameters.ToDictionary(pair => pair.Parameter.Name, pair => pair.Value),
        Cores = new CoreBudget(1),
    };

    public static IReadOnlyList<Trial> All(string folder) => [.. CaseFolder.Read(folder).Select(@case => new Trial(@case))];

    public static Plane Grey(Picture picture) => picture.Brightness(picture.Bounds);

    public Score Run(DeblurOptions options)
    {
        using var sharp = Grey(@case.Sharp);
        using var fidelity = new Fidelity(sharp, @case.KernelSize);
        _inputError ??= Error(@case.Blurred);
        _idealError ??= Error(Deblurrer.Deblur(@case.Blurred, new DeblurOptions { Kernel = Kernel, Cores = options.Cores }).Picture);
        var error = Error(Deblurrer.Deblur(@case.Blurred, options).Picture);
        return new Score(Fidelity.Psnr(error), Fidelity.Psnr(error / _inputError.Value), error / _idealError.Value);

        double Error(Picture picture)
        {
            using var grey = Grey(picture);
            return fidelity.SquaredError(grey);
        }
    }
}
