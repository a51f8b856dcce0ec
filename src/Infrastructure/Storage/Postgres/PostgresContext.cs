using Microsoft.EntityFrameworkCore.Design;

namespace Deblur.Infrastructure.Storage.Postgres;

internal sealed class PostgresContext(DbContextOptions options) : DeblurContext(options);

/// <summary>Found by <c>dotnet ef</c>.</summary>
internal sealed class PostgresDesignFactory : IDesignTimeDbContextFactory<PostgresContext>
{
    public PostgresContext CreateDbContext(string[] args) =>
        new(new DbContextOptionsBuilder().UseNpgsql().UseSnakeCaseNamingConvention().Options);
}
