using System.Text.Json;
using Deblur.Imaging;
using Deblur.Infrastructure.Jobs;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace Deblur.Infrastructure.Storage;

/// <summary>The tables. Each database has a subclass, because each has its own migrations.</summary>
internal abstract class DeblurContext(DbContextOptions options) : DbContext(options)
{
    public DbSet<Job> Jobs => Set<Job>();

    public DbSet<FilePart> FileParts => Set<FilePart>();

    public DbSet<FileObject> FileObjects => Set<FileObject>();

    public DbSet<SharedPicture> SharedPictures => Set<SharedPicture>();

    public DbSet<JobTotal> JobTotals => Set<JobTotal>();

    public DbSet<Secret> Secrets => Set<Secret>();

    protected override void ConfigureConventions(ModelConfigurationBuilder configurationBuilder)
    {
        configurationBuilder.Properties<Enum>().HaveConversion<string>();
        configurationBuilder.Properties<DateTime>().HaveConversion<UtcConverter>();
        configurationBuilder.Properties<JobSettings>().HaveConversion<JsonConverter<JobSettings>>();
        configurationBuilder.Properties<JobReport>().HaveConversion<JsonConverter<JobReport>>();
    }

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        var jobs = modelBuilder.Entity<Job>();
        jobs.HasIndex(job => new { job.Owner, job.Id });
        jobs.HasIndex(job => new { job.Owner, job.Status, job.Id });
        jobs.HasIndex(job => new { job.Status, job.Turn, job.Id });
        jobs.HasIndex(job => new { job.Owner, job.IdempotencyKey }).IsUnique().HasFilter("idempotency_key IS NOT NULL");
        jobs.HasIndex(job => job.WebhookDueAt).HasFilter("webhook_due_at IS NOT NULL");
        jobs.HasIndex(job => job.ExpiresAt);
        jobs.Property(job => job.Revision).HasDefaultValue(JobRevisions.First);

        var parts = modelBuilder.Entity<FilePart>();
        parts.HasKey(part => new { part.JobId, part.Role, part.Start });
        parts.HasOne<Job>().WithMany().HasForeignKey(part => part.JobId).OnDelete(DeleteBehavior.Cascade);

        var objects = modelBuilder.Entity<FileObject>();
        objects.HasKey(row => row.Key);
        objects.HasIndex(row => new { row.JobId, row.Role }).IsUnique();
        objects.HasOne<Job>().WithMany().HasForeignKey(row => row.JobId).OnDelete(DeleteBehavior.SetNull);

        var shares = modelBuilder.Entity<SharedPicture>();
        shares.HasKey(share => share.JobId);
        shares.HasOne<Job>().WithOne().HasForeignKey<SharedPicture>(share => share.JobId).OnDelete(DeleteBehavior.Cascade);
        shares.HasOne<Job>().WithMany().HasForeignKey(share => share.HolderId).OnDelete(DeleteBehavior.Restrict);

        modelBuilder.Entity<JobTotal>().HasKey(total => new { total.Method, total.Outcome, total.Bucket });
        modelBuilder.Entity<Secret>().HasKey(secret => secret.Name);
    }

    // SQLite forgets that a time is UTC.
    private sealed class UtcConverter() : ValueConverter<DateTime, DateTime>(
        time => time, time => DateTime.SpecifyKind(time, DateTimeKind.Utc));

    private sealed class JsonConverter<T>() : ValueConverter<T, string>(
        value => JsonSerializer.Serialize(value, JsonSerializerOptions.Web),
        json => JsonSerializer.Deserialize<T>(json, JsonSerializerOptions.Web)!);
}

/// <summary>A random key that every process shares.</summary>
internal sealed record Secret(string Name, byte[] Value);
