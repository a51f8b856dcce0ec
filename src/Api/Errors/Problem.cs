namespace Deblur.Api.Errors;

/// <summary>An error, as RFC 9457 has it: the answer to a request, or why a job failed.</summary>
/// <param name="Type" example="urn:deblur:problem:unknown_field">The code, as a URI.</param>
/// <param name="Title" example="There is no option of this name.">What the code means.</param>
/// <param name="Status" example="422">The HTTP status.</param>
/// <param name="Code" example="unknown_field">A stable name for the kind of fault, for programs.</param>
/// <param name="Detail" example="There is no field 'metod'. Did you mean 'method'?">The cause and what to do, for people.</param>
internal sealed record Problem(string Type, string Title, int Status, string Code, string Detail)
{
    public const string MediaType = "application/problem+json";

    public static Problem Of(string code, string detail)
    {
        // A newer worker may have stored a code that this API does not know yet.
        var (status, meaning) = Problems.All.GetValueOrDefault(code, Problems.All[Problems.InternalError]);
        return new Problem($"urn:deblur:problem:{code}", meaning, status, code, detail);
    }
}
