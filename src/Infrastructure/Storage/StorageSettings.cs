using Deblur.Infrastructure.Settings;

namespace Deblur.Infrastructure.Storage;

/// <param name="Postgres">The connection string; null for the embedded default.</param>
/// <param name="DataDirectory">Where the embedded default keeps its data.</param>
internal sealed record StorageSettings(string? Postgres, string DataDirectory)
{
    public bool IsEmbedded => Postgres is null;

    public static StorageSettings Read(IConfiguration configuration)
    {
        var userData = Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify);
        return new StorageSettings(
            configuration.Text("ConnectionStrings:Postgres"),
            Path.GetFullPath(configuration.Text("Deblur:DataDirectory") ?? Path.Combine(userData, "deblur")));
    }
}
