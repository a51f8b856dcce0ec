namespace Deblur.Packages.Tests;

/// <summary>
/// What a user starts from: a fresh <c>clone</c>, packages in <c>feed</c>, the published API in <c>api</c>, and the sample.
/// The packages and the API are built from another clone, which shows what git would leave out. That one is then deleted, so that
/// nothing can depend on where it was built.
/// </summary>
public sealed class Shipment : IAsyncLifetime, IDisposable
{
    internal Outside Folder { get; } = new();

    public async Task InitializeAsync()
    {
        var origin = await CommitCheckoutAsync();
        await Folder.Run("git", "clone", origin, "clone");
        File.Copy(Folder["clone/samples/shaken.jpg"], Folder["shaken.jpg"]);

        using var workshop = new Outside();
        await workshop.Run("git", "clone", origin, ".");
        await workshop.Run("dotnet", "pack", "Deblur.Web.sln", "-o", Folder["feed"]);
        await workshop.Run("dotnet", "publish", "src/Api", "-o", Folder["api"]);
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => Folder.Dispose();

    /// <returns>The address of a new repository that holds the checkout's files as they stand.</returns>
    private async Task<string> CommitCheckoutAsync()
    {
        string[] repository = ["--git-dir", Folder["origin.git"], "--work-tree", Outside.Checkout];
        string[] author = ["-c", "user.name=Test", "-c", "user.email=test@example.org", "-c", "commit.gpgSign=false"];
        await Folder.Run("git", "init", "--bare", "origin.git");
        await Folder.Run("git", [.. repository, "add", "--all"]);
        await Folder.Run("git", [.. repository, .. author, "commit", "--no-verify", "--message", "Everything"]);
        return new Uri(Folder["origin.git"]).AbsoluteUri;
    }
}
