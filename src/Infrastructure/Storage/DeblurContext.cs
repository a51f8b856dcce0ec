using System.Text.Json;
using Deblur.Imaging;
using Deblur.Imaging.Formats;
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

    public DbSet<Upload> Uploads => Set<Upload>();

    public DbSet<UploadPiece> UploadPieces => Set<UploadPiece>();

    public DbSet<UsageDay> UsageDays => Set<UsageDay>();

    public DbSet<JobTotal> JobTotals => Set<JobTotal>();

    public DbSet<Secret> Secrets => Set<Secret>();

    protected override void ConfigureConventions(ModelConfigurationBuilder configurationBuilder)
    {
        configurationBuilder.Properties<Enum>().HaveConversion<string>();
        configurationBuilder.Properties<DateTime>().HaveConversion<UtcConverter>();
        configurationBuilder.Properties<JobSettings>().HaveConversion<JsonConverter<JobSettings>>();
        configurationBuilder.Properties<JobReport>().HaveConversion<JsonConverter<JobReport>>();
        configurationBuilder.Properties<PictureHeader>().HaveConversion<JsonConverter<PictureHeader>>();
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
        jobs.HasIndex(job => new { job.Status, job.Lane });

        // For the rows of earlier versions, which may still be writing during an upgrade.
        jobs.Property(job => job.Revision).HasDefaultValue(JobRevisions.First);
        jobs.Property(job => job.Cost).HasDefaultValue(JobCost.Unknown);
        jobs.Property(job => job.Lane).HasDefaultValue(Lane.Ordinary);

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

        var uploads = modelBuilder.Entity<Upload>();
        uploads.HasIndex(upload => new { upload.Owner, upload.JobId });
        uploads.HasIndex(upload => new { upload.JobId, upload.ExpiresAt });
        uploads.HasOne<Job>().WithMany().HasForeignKey(upload => upload.JobId).OnDelete(DeleteBehavior.SetNull);

        var pieces = modelBuilder.Entity<UploadPiece>();
        pieces.HasKey(piece => new { piece.UploadId, piece.Start });
        pieces.HasOne<Upload>().WithMany().HasForeignKey(piece => piece.UploadId).OnDelete(DeleteBehavior.Cascade);

        modelBuilder.Entity<UsageDay>().HasKey(usage => new { usage.Owner, usage.Day });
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
