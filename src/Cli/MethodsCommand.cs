using System.Text.Json;

namespace Deblur.Cli;

/// <summary><c>deblur methods</c></summary>
internal static class MethodsCommand
{
    public static int Run(bool json)
    {
        Console.WriteLine(json
            ? JsonSerializer.Serialize(Deblurrer.Methods, JsonLines.Default.Methods)
            : string.Join(Environment.NewLine + Environment.NewLine, Deblurrer.Methods.Select(Describe)));
        return ExitStatus.Done;
    }

    private static string Describe(MethodInfo method)
    {
        var parameters = method.Parameters.Select(Describe);
        var suits = $"  {method.Suits} Blurs of up to {method.MaxKernelSize} px.";
        return string.Join(Environment.NewLine, [method.Name, suits, .. parameters]);
    }

    private static string Describe(MethodParameter parameter)
    {
        var setting = $"{parameter.Name}={(decimal)parameter.Default}";
        return $"  --set {setting,-26} {parameter.Description} From {(decimal)parameter.Min} to {(decimal)parameter.Max}.";
    }
}
