namespace Deblur;

/// <summary>Something is wrong with the input or the options. Trying again will not help.</summary>
/// <param name="code">A stable name for the kind of fault, such as <c>unknown_method</c>.</param>
/// <param name="message">The cause, and what to do about it.</param>
public sealed class DeblurException(string code, string message) : Exception(message)
{
    /// <summary>A stable name for the kind of fault.</summary>
    public string Code { get; } = code;
}
