namespace Deblur;

/// <summary>The declaration of a notice's code, from which the manual and the OpenAPI document are checked.</summary>
internal sealed record NoticeKind(string Code, string Meaning, IReadOnlyList<string> Try)
{
    public Notice With(string message) => new(Code, message, Try);
}
