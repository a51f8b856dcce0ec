namespace Deblur;

/// <summary>A number that adjusts a method. A switch is a whole number from 0 to 1.</summary>
public sealed class MethodParameter
{
    internal MethodParameter(string name, string description, double @default, double min, double max, bool wholeNumber = false) =>
        (Name, Description, Default, Min, Max, WholeNumber) = (name, description, @default, min, max, wholeNumber);

    /// <summary>The key in <see cref="DeblurOptions.Parameters"/>.</summary>
    public string Name { get; }

    /// <summary>What it does.</summary>
    public string Description { get; }

    /// <summary>Its value when none is given.</summary>
    public double Default { get; }

    /// <summary>Its least value.</summary>
    public double Min { get; }

    /// <summary>Its greatest value.</summary>
    public double Max { get; }

    /// <summary>Whether fractions are refused.</summary>
    public bool WholeNumber { get; }
}
