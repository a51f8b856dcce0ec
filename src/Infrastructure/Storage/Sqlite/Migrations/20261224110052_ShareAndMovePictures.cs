using System;
using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace Deblur.Infrastructure.Storage.Sqlite.Migrations
{
    /// <inheritdoc />
    internal partial class ShareAndMovePictures : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<Guid>(
                name: "checked_lease",
                table: "jobs",
                type: "TEXT",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "options",
                table: "jobs",
                type: "TEXT",
                nullable: true);

            migrationBuilder.AddColumn<int>(
                name: "revision",
                table: "jobs",
                type: "INTEGER",
                nullable: false,
                defaultValue: 1);

            migrationBuilder.CreateTable(
                name: "file_objects",
                columns: table => new
                {
                    key = table.Column<Guid>(type: "TEXT", nullable: false),
                    role = table.Column<string>(type: "TEXT", nullable: false),
                    length = table.Column<long>(type: "INTEGER", nullable: false),
                    media_type = table.Column<string>(type: "TEXT", nullable: false),
                    job_id = table.Column<Guid>(type: "TEXT", nullable: true),
                    held_until = table.Column<DateTime>(type: "TEXT", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_file_objects", x => x.key);
                    table.ForeignKey(
                        name: "fk_file_objects_jobs_job_id",
                        column: x => x.job_id,
                        principalTable: "jobs",
                        principalColumn: "id",
                        onDelete: ReferentialAction.SetNull);
                });

            migrationBuilder.CreateTable(
                name: "shared_pictures",
                columns: table => new
                {
                    job_id = table.Column<Guid>(type: "TEXT", nullable: false),
                    holder_id = table.Column<Guid>(type: "TEXT", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_shared_pictures", x => x.job_id);
                    table.ForeignKey(
                        name: "fk_shared_pictures_jobs_holder_id",
                        column: x => x.holder_id,
                        principalTable: "jobs",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Restrict);
                    table.ForeignKey(
                        name: "fk_shared_pictures_jobs_job_id",
                        column: x => x.job_id,
                        principalTable: "jobs",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateIndex(
                name: "ix_file_objects_job_id_role",
                table: "file_objects",
                columns: new[] { "job_id", "role" },
                unique: true);

            migrationBuilder.CreateIndex(
                name: "ix_shared_pictures_holder_id",
                table: "shared_pictures",
                column: "holder_id");
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropTable(
                name: "file_objects");

            migrationBuilder.DropTable(
                name: "shared_pictures");

            migrationBuilder.DropColumn(
                name: "checked_lease",
                table: "jobs");

            migrationBuilder.DropColumn(
                name: "options",
                table: "jobs");

            migrationBuilder.DropColumn(
                name: "revision",
                table: "jobs");
        }
    }
}
