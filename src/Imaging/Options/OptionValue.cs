using System.Globalization;
using System.Text.Json;
using Deblur.Imaging.Formats;

namespace Deblur.Imaging.Options;

/// <summary>What somebody typed for an option. It means the same under every locale.</summary>
internal sealed record OptionValue(JobOption Option, string Text)
{
    public double AsNumber() => Number(Text) ?? throw Wrong("a number, with a point for decimals, such as 1.5");

    public int AsInteger() => Integer(Text) ?? throw Wrong("a whole number");

    public int AsBoundedInteger() => Integer(Text) is { } value && value >= Option.Min && value <= Option.Max
        ? value
        : throw Wrong($"a whole number from {Option.Min} to {Option.Max}");

    public bool AsSwitch() => Switch(Text) ?? throw Wrong("true or false");

    public T AsChoice<T>()
        where T : struct, Enum =>
        Option.Allowed.Contains(Text, StringComparer.OrdinalIgnoreCase) ? Enum.Parse<T>(Text, ignoreCase: true) : throw WrongChoice();

    public PictureFormat AsFormat() =>
        PictureFormats.FromExtension(Text) is { } format && format.IsWritable() ? format : throw WrongChoice();

    public Region AsRegion() => Text.Split(',', 5).Select(Integer).ToArray() is [{ } x, { } y, { } width, { } height]
        ? new Region(x, y, width, height)
        : throw Wrong($"four whole numbers, x,y,width,height, such as {Option.Example}", ErrorCodes.InvalidRegion);

    public PicturePoint AsPoint() => Text.Split(',', 3).Select(Integer).ToArray() is [{ } x, { } y]
        ? new PicturePoint(x, y)
        : throw Wrong($"two whole numbers, x,y, such as {Option.Example}");

    public Dictionary<string, double> AsParameters()
    {
        try
        {
            using var json = JsonDocument.Parse(Text);
            return ReadParameters(json.RootElement
                .EnumerateObject()
                .Where(member => member.Value.ValueKind != JsonValueKind.Null)
                .Select(member => (member.Name, member.Value.ToString())));
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException or ArgumentException)
        {
            throw Wrong("a JSON object of numbers, such as {\"name\": 1.5}");
        }
    }

    private static Dictionary<string, double> ReadParameters(IEnumerable<(string Name, string Text)> members)
    {
        var parameters = new Dictionary<string, double>(StringComparer.OrdinalIgnoreCase);
        foreach (var (name, text) in members)
        {
            var value = Number(text) ?? (Switch(text.Trim()) is { } on ? Convert.ToDouble(on) : throw new DeblurException(
                ErrorCodes.InvalidValue, $"The parameter {Spelling.Quote(name)} is {Spelling.Quote(text)}, and must be a number."));
            if (!parameters.TryAdd(name.Trim(), value))
            {
                throw new DeblurException(ErrorCodes.InvalidValue, $"The parameter {Spelling.Quote(name)} is given twice. Give it once.");
            }
        }

        return parameters;
    }

    private static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value) ? value : null;

    private static int? Integer(string text) =>
        Number(text) is { } value && double.IsInteger(value) && Math.Abs(value) <= int.MaxValue ? (int)value : null;

    private static bool? Switch(string text) => text.ToLowerInvariant() switch
    {
        "true" or "1" or "yes" or "on" => true,
        "false" or "0" or "no" or "off" => false,
        _ => null,
    };

    private DeblurException WrongChoice() => Wrong($"one of {string.Join(", ", Option.Allowed)}");

    private DeblurException Wrong(string expected, string code = ErrorCodes.InvalidValue) =>
        new(code, $"{Option.Name} is {Spelling.Quote(Text)}, and must be {expected}.");
}
