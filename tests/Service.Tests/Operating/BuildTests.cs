namespace Deblur.Service.Tests.Operating;

public class BuildTests
{
    [Theory]
    [InlineData("true", false)]
    [InlineData("", true)]
    public async Task A_new_advisory_is_an_error_only_in_continuous_integration(string ci, bool spared)
    {
        var project = Path.Combine(Repository.Root, "src", "Api", "Api.csproj");

        var warnings = await Command.RunAsync("env", $"CI={ci}", "dotnet", "msbuild", project, "-getProperty:WarningsNotAsErrors");

        Assert.All(["NU1901", "NU1902", "NU1903", "NU1904"], code => Assert.Equal(spared, warnings.Contains(code)));
    }
}
