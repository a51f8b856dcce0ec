namespace Deblur.Api.Methods;

/// <summary>A way of finding the blur.</summary>
/// <param name="Name" example="auto">The value for the field <c>method</c>.</param>
/// <param name="Suits" example="Any photograph.">The pictures that it is good for.</param>
/// <param name="MaxKernelSize" example="151">The largest <c>kernelSize</c> that it takes.</param>
/// <param name="Parameters">What the field <c>parameters</c> can adjust.</param>
internal sealed record MethodView(string Name, string Suits, int MaxKernelSize, IReadOnlyList<MethodParameterView> Parameters);

/// <summary>A number that adjusts a method. A switch is a whole number from 0 to 1.</summary>
/// <param name="Name" example="iterations">The key in the field <c>parameters</c>.</param>
/// <param name="Description" example="Rounds at each scale.">What it does.</param>
/// <param name="Default" example="5">Its value when none is given.</param>
/// <param name="Min" example="1">Its least value.</param>
/// <param name="Max" example="50">Its greatest value.</param>
/// <param name="WholeNumber" example="true">Whether fractions are refused.</param>
internal sealed record MethodParameterView(string Name, string Description, double Default, double Min, double Max, bool WholeNumber);

internal static class MethodRoutes
{
    public static void MapMethods(this WebApplication app) => app
        .MapGet("/v1/methods", () => TypedResults.Ok(Deblurrer.Methods.Select(View)))
        .AllowAnonymous()
        .WithName("listMethods")
        .WithTags("Methods")
        .WithSummary("List the methods")
        .WithDescription("The default comes first. This route needs no key.");

    private static MethodView View(MethodInfo method) =>
        new(method.Name, method.Suits, method.MaxKernelSize, [.. method.Parameters.Select(View)]);

    private static MethodParameterView View(MethodParameter parameter) =>
        new(parameter.Name, parameter.Description, parameter.Default, parameter.Min, parameter.Max, parameter.WholeNumber);
}
