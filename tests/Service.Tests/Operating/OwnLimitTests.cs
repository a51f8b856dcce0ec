using Deblur.Api.Access;
using Deblur.Api.Limits;
using Deblur.Infrastructure.Settings;
using Microsoft.Extensions.Configuration;

namespace Deblur.Service.Tests.Operating;

public class OwnLimitTests
{
    private static readonly string[] WithTokens = ["Auth:Jwt:Authority=https://id.example", "Auth:Jwt:Audience=deblur"];

    [Fact]
    public void An_owners_own_value_wins_and_the_rest_are_everybodys()
    {
        var limits = Read("Limits:MaxStoredBytes=100", "Limits:MaxQueuedJobs=5", "Limits:Owners:ALICE:maxstoredbytes=900");

        Assert.Equal(limits.Common with { MaxStoredBytes = 900 }, limits.For(Caller.WithKey("alice")));
        Assert.Equal((100, 5, null), (limits.Common.MaxStoredBytes, limits.Common.MaxQueuedJobs, limits.Common.MaxMegapixelsPerDay));
    }

    [Fact]
    public void A_name_is_a_keys_if_there_is_one_and_otherwise_a_tokens_subject()
    {
        var limits = Read([.. WithTokens, "Limits:Owners:alice:MaxStreams=1", "Limits:Owners:urn:user:7:MaxStreams=2"]);

        Caller[] callers = [Caller.WithKey("alice"), Caller.WithToken("alice"), Caller.WithToken("urn:user:7")];
        Assert.Equal([1, limits.Common.MaxStreams, 2], callers.Select(caller => limits.For(caller).MaxStreams));
    }

    [Fact]
    public void An_owner_who_cannot_exist_gets_a_warning() =>
        Assert.Contains("alcie", Assert.Single(Read("Limits:Owners:alcie:MaxStreams=1").Doubts).Advice);

    [Theory]
    [InlineData("Limits:Owners:alice:MaxStoredByte=1", "no setting Limits__Owners__alice__MaxStoredByte.")]
    [InlineData("Limits:Owners:alice=1", "needs an owner and a limit")]
    [InlineData("Limits:Owners:alice:MaxStoredBytes=10GB", "Limits__Owners__alice__MaxStoredBytes is '10GB'")]
    [InlineData("Limits:MaxMegapixelsPerDay=1,5", "a point for decimals")]
    public void A_wrong_limit_stops_the_start(string setting, string reason) =>
        Assert.Contains(reason, Assert.Throws<SettingsException>(() => Read(setting)).Message);

    private static LimitsSettings Read(params string[] settings)
    {
        var configuration = new ConfigurationBuilder().AddCommandLine(["Auth:Keys:alice=her-key", .. settings]).Build();
        return new LimitsSettings(configuration, new AccessSettings(configuration));
    }
}
