using System.Text.RegularExpressions;
using Deblur.Infrastructure.Hosting;
using Deblur.Infrastructure.Settings;
using Microsoft.Extensions.Configuration;

namespace Deblur.Service.Tests.Operating;

public class SettingNameTests
{
    [Theory]
    [InlineData("Auth:Key:alice", "Auth__Keys__")]
    [InlineData("Auth:Keys_alice", "Auth__Keys__")]
    [InlineData("Auth:Key", "Auth__Keys__")]
    [InlineData("Auht:Keys:a_b", "Auth__Keys__")]
    [InlineData("AUTH:ADMIN_KEY", "Auth__AdminKey")]
    [InlineData("Auth:JwtAuthority", "Auth__Jwt__Authority")]
    [InlineData("ConnectionStrings:PostgreSQL", "ConnectionStrings__Postgres")]
    [InlineData("Storage:Bucket", "Storage__S3__Bucket")]
    [InlineData("Job:Retention", "Jobs__Retention")]
    [InlineData("Cors:Origin:0", "Cors__Origins__")]
    [InlineData("Limits:Owner:alice:MaxStoredBytes", "Limits__Owners__")]
    public void A_name_that_is_nearly_ours_is_refused_with_the_right_one(string typed, string meant)
    {
        var refusal = Assert.Throws<SettingsException>(() => Check(typed));

        Assert.Contains($"Did you mean {meant}", refusal.Message);
        Assert.DoesNotContain("secret", refusal.Message);
    }

    [Fact]
    public void Other_names_get_a_warning_in_our_sections_and_nothing_elsewhere()
    {
        Assert.Contains("Jobs__Priority", Assert.Single(Check("Jobs:Priority")).Advice);
        Assert.All(["WORKER_THREADS", "Logging:LogLevel:Default", "auth:keys:ALICE", "Cors:Origins:3"], name => Assert.Empty(Check(name)));
    }

    [Fact]
    public void The_known_names_are_those_that_the_code_reads_and_the_manual_lists()
    {
        var sections = string.Join('|', SettingNames.All.Select(name => name.Split(':')[0]).Distinct());
        var read = Directory.EnumerateFiles(Path.Combine(Repository.Root, "src"), "*.cs", SearchOption.AllDirectories)
            .Where(file => Path.GetFileName(file) != $"{nameof(SettingNames)}.cs")
            .SelectMany(file => Regex.Matches(File.ReadAllText(file), $"\"(({sections}):[\\w:]+)\""))
            .Select(match => match.Groups[1].Value);
        var manual = File.ReadAllText(Path.Combine(Repository.Root, "docs", "operating.md"));

        Assert.Equal(SettingNames.All.Select(name => name.TrimEnd(':')).Order(), read.Distinct().Order());
        Assert.All(SettingNames.All, name => Assert.Contains($"`{SettingsReader.Name(name)}", manual));
    }

    private static List<SettingDoubt> Check(string name) =>
        SettingNames.Check(new ConfigurationBuilder().AddInMemoryCollection([new(name, "secret")]).Build());
}
