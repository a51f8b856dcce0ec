using System;
using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace Deblur.Infrastructure.Storage.Postgres.Migrations
{
    /// <inheritdoc />
    internal partial class UploadsAndUsage : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<long>(
                name: "cost",
                table: "jobs",
                type: "bigint",
                nullable: false,
                defaultValue: 10000L);

            migrationBuilder.AddColumn<int>(
                name: "given_kernel_size",
                table: "jobs",
                type: "integer",
                nullable: true);

            migrationBuilder.AddColumn<bool>(
                name: "has_previews",
                table: "jobs",
                type: "boolean",
                nullable: false,
                defaultValue: false);

            migrationBuilder.AddColumn<string>(
                name: "header",
                table: "jobs",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "lane",
                table: "jobs",
                type: "text",
                nullable: false,
                defaultValue: "Ordinary");

            migrationBuilder.AddColumn<long>(
                name: "stored_bytes",
                table: "jobs",
                type: "bigint",
                nullable: false,
                defaultValue: 0L);

            migrationBuilder.CreateTable(
                name: "uploads",
                columns: table => new
                {
                    id = table.Column<Guid>(type: "uuid", nullable: false),
                    owner = table.Column<string>(type: "text", nullable: false),
                    length = table.Column<long>(type: "bigint", nullable: false),
                    name = table.Column<string>(type: "text", nullable: false),
                    metadata = table.Column<string>(type: "text", nullable: true),
                    received = table.Column<long>(type: "bigint", nullable: false),
                    expires_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: false),
                    job_id = table.Column<Guid>(type: "uuid", nullable: true),
                    media_type = table.Column<string>(type: "text", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_uploads", x => x.id);
                    table.ForeignKey(
                        name: "fk_uploads_jobs_job_id",
                        column: x => x.job_id,
                        principalTable: "jobs",
                        principalColumn: "id",
                        onDelete: ReferentialAction.SetNull);
                });

            migrationBuilder.CreateTable(
                name: "usage_days",
                columns: table => new
                {
                    owner = table.Column<string>(type: "text", nullable: false),
                    day = table.Column<DateOnly>(type: "date", nullable: false),
                    jobs = table.Column<long>(type: "bigint", nullable: false),
                    pixels = table.Column<long>(type: "bigint", nullable: false),
                    compute_seconds = table.Column<double>(type: "double precision", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_usage_days", x => new { x.owner, x.day });
                });

            migrationBuilder.CreateTable(
                name: "upload_pieces",
                columns: table => new
                {
                    upload_id = table.Column<Guid>(type: "uuid", nullable: false),
                    start = table.Column<long>(type: "bigint", nullable: false),
                    length = table.Column<int>(type: "integer", nullable: false),
                    object_key = table.Column<Guid>(type: "uuid", nullable: true),
                    bytes = table.Column<byte[]>(type: "bytea", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_upload_pieces", x => new { x.upload_id, x.start });
                    table.ForeignKey(
                        name: "fk_upload_pieces_uploads_upload_id",
                        column: x => x.upload_id,
                        principalTable: "uploads",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateIndex(
                name: "ix_jobs_status_lane",
                table: "jobs",
                columns: new[] { "status", "lane" });

            migrationBuilder.CreateIndex(
                name: "ix_uploads_job_id_expires_at",
                table: "uploads",
                columns: new[] { "job_id", "expires_at" });

            migrationBuilder.CreateIndex(
                name: "ix_uploads_owner_job_id",
                table: "uploads",
                columns: new[] { "owner", "job_id" });

            // The jobs that are still there count from the start, each on the day that it was accepted.
            migrationBuilder.Sql("""
                UPDATE jobs SET stored_bytes =
                    (SELECT coalesce(sum(file_length), 0) FROM file_parts WHERE job_id = jobs.id AND start = 0)
                    + (SELECT coalesce(sum(length), 0) FROM file_objects WHERE job_id = jobs.id)
                """);
            migrationBuilder.Sql("""
                INSERT INTO usage_days (owner, day, jobs, pixels, compute_seconds)
                SELECT owner, (created_at AT TIME ZONE 'UTC')::date, count(*), sum(CAST(width AS bigint) * height),
                    coalesce(sum(substring(report FROM '"seconds":([0-9.eE+-]+)')::float8), 0)
                FROM jobs GROUP BY 1, 2
                """);
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropTable(
                name: "upload_pieces");

            migrationBuilder.DropTable(
                name: "usage_days");

            migrationBuilder.DropTable(
                name: "uploads");

            migrationBuilder.DropIndex(
                name: "ix_jobs_status_lane",
                table: "jobs");

            migrationBuilder.DropColumn(
                name: "cost",
                table: "jobs");

            migrationBuilder.DropColumn(
                name: "given_kernel_size",
                table: "jobs");

            migrationBuilder.DropColumn(
                name: "has_previews",
                table: "jobs");

            migrationBuilder.DropColumn(
                name: "header",
                table: "jobs");

            migrationBuilder.DropColumn(
                name: "lane",
                table: "jobs");

            migrationBuilder.DropColumn(
                name: "stored_bytes",
                table: "jobs");
        }
    }
}
