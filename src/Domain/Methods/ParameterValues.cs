namespace Deblur.Methods;

/// <summary>The values of a method's parameters: the user's, which have been checked, or else the defaults.</summary>
internal sealed class ParameterValues(IReadOnlyDictionary<string, double> given)
{
    public static ParameterValues Defaults { get; } = new(new Dictionary<string, double>());

    public float this[MethodParameter parameter] => (float)given
        .Where(pair => pair.Key.Equals(parameter.Name, StringComparison.OrdinalIgnoreCase))
        .Select(pair => pair.Value)
        .LastOrDefault(parameter.Default);

    public int Count(MethodParameter parameter) => (int)this[parameter];

    public bool IsOn(MethodParameter parameter) => this[parameter] != 0;
}
