using Microsoft.EntityFrameworkCore.Design;

namespace Deblur.Infrastructure.Storage.Sqlite;

internal sealed class SqliteContext(DbContextOptions options) : DeblurContext(options);

/// <summary>Found by <c>dotnet ef</c>.</summary>
internal sealed class SqliteDesignFactory : IDesignTimeDbContextFactory<SqliteContext>
{
    public SqliteContext CreateDbContext(string[] args) =>
        new(new DbContextOptionsBuilder().UseSqlite().UseSnakeCaseNamingConvention().Options);
}
