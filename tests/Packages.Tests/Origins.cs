namespace Deblur.Packages.Tests;

/// <summary>What a user starts from: packages in <c>feed</c>, the published API in <c>api</c>, and the sample.</summary>
public abstract class Origin : IAsyncLifetime, IDisposable
{
    internal Outside Folder { get; } = new();

    /// <summary>The arguments of <c>dotnet add</c> that give a project the library.</summary>
    internal abstract string[] Library { get; }

    public abstract Task InitializeAsync();

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected async Task Ship(string source, params string[] options)
    {
        await Folder.Run("dotnet", ["pack", Path.Combine(source, "Deblur.Web.sln"), "-o", "feed", .. options]);
        await Folder.Run("dotnet", ["publish", Path.Combine(source, "src/Api"), "-o", "api", .. options]);
        File.Copy(Path.Combine(source, "samples/shaken.jpg"), Folder["shaken.jpg"]);
    }
}

/// <summary>Only the packed files: what they were built from is gone.</summary>
public sealed class PackedFiles : Origin
{
    internal override string[] Library => ["package", "Deblur.Domain", "--version", "*", "--no-restore"];

    public override async Task InitializeAsync()
    {
        await Ship(Outside.Checkout, "--artifacts-path", Folder["build"]);
        Directory.Delete(Folder["build"], recursive: true);
    }
}

/// <summary>A clone of a repository of the checkout's files as they stand, which shows what git would leave out.</summary>
public sealed class Clone : Origin
{
    internal override string[] Library => ["reference", Folder["clone/src/Domain/Domain.csproj"]];

    public override async Task InitializeAsync()
    {
        string[] repository = ["--git-dir", Folder["origin.git"], "--work-tree", Outside.Checkout];
        string[] author = ["-c", "user.name=Test", "-c", "user.email=test@example.org", "-c", "commit.gpgSign=false"];
        await Folder.Run("git", "init", "--bare", "origin.git");
        await Folder.Run("git", [.. repository, "add", "--all"]);
        await Folder.Run("git", [.. repository, .. author, "commit", "--no-verify", "--message", "Everything"]);
        await Folder.Run("git", "clone", new Uri(Folder["origin.git"]).AbsoluteUri, "clone");
        await Ship(Folder["clone"]);
    }
}
