using System;
using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace Social.Infrastructure.Data.Migrations
{
    /// <inheritdoc />
    public partial class Suggestions : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<bool>(
                name: "discoverable",
                table: "users",
                type: "boolean",
                nullable: false,
                defaultValue: true);

            migrationBuilder.AddColumn<short>(
                name: "magnitude",
                table: "counters",
                type: "smallint",
                nullable: true,
                computedColumnSql: "CASE WHEN followers > 0 THEN floor(ln(followers) / ln(2)) END",
                stored: true);

            migrationBuilder.CreateTable(
                name: "dismissals",
                columns: table => new
                {
                    from_key = table.Column<int>(type: "integer", nullable: false),
                    to_key = table.Column<int>(type: "integer", nullable: false),
                    at = table.Column<DateTime>(type: "timestamp with time zone", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_dismissals", x => new { x.from_key, x.to_key });
                    table.ForeignKey(
                        name: "fk_dismissals_users_from_key",
                        column: x => x.from_key,
                        principalTable: "users",
                        principalColumn: "key",
                        onDelete: ReferentialAction.Cascade);
                    table.ForeignKey(
                        name: "fk_dismissals_users_to_key",
                        column: x => x.to_key,
                        principalTable: "users",
                        principalColumn: "key",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateIndex(
                name: "ix_counters_magnitude",
                table: "counters",
                column: "magnitude",
                filter: "magnitude IS NOT NULL");

            migrationBuilder.CreateIndex(
                name: "ix_dismissals_to_key",
                table: "dismissals",
                column: "to_key");
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropTable(
                name: "dismissals");

            migrationBuilder.DropIndex(
                name: "ix_counters_magnitude",
                table: "counters");

            migrationBuilder.DropColumn(
                name: "magnitude",
                table: "counters");

            migrationBuilder.DropColumn(
                name: "discoverable",
                table: "users");
        }
    }
}
