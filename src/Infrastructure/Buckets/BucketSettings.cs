using Deblur.Infrastructure.Settings;

namespace Deblur.Infrastructure.Buckets;

/// <param name="Name">The bucket.</param>
/// <param name="ServiceUrl">Null for Amazon's own S3.</param>
/// <param name="Region">Null leaves it to the SDK.</param>
/// <param name="Keys">Null leaves them to the SDK's chain of credentials.</param>
internal sealed record BucketSettings(string Name, Uri? ServiceUrl, string? Region, (string Access, string Secret)? Keys)
{
    /// <returns>Null where pictures are kept in the database.</returns>
    public static BucketSettings? Read(IConfiguration configuration)
    {
        var (url, region, keys) = (ReadUrl(configuration), configuration.Text("Storage:S3:Region"), ReadKeys(configuration));
        return configuration.Text("Storage:S3:Bucket") is { } name ? new BucketSettings(name, url, region, keys) : null;
    }

    private static Uri? ReadUrl(IConfiguration configuration) =>
        configuration.Text("Storage:S3:ServiceUrl") is not { } text ? null
        : Uri.TryCreate(text, UriKind.Absolute, out var url) && url is { Scheme: "http" or "https", UserInfo: "" } ? url
        : throw new SettingsException("Storage__S3__ServiceUrl must be an address such as https://s3.example.com, with no password.");

    private static (string, string)? ReadKeys(IConfiguration configuration) =>
        (configuration.Text("Storage:S3:AccessKey"), configuration.Text("Storage:S3:SecretKey")) switch
        {
            (null, null) => null,
            ({ } access, { } secret) => (access, secret),
            _ => throw new SettingsException("Storage__S3__AccessKey and Storage__S3__SecretKey must be set together."),
        };
}
