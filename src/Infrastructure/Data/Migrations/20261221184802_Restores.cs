using System;
using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace Social.Infrastructure.Data.Migrations
{
    /// <inheritdoc />
    public partial class Restores : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<ulong>(
                name: "former_xid",
                table: "changes",
                type: "xid8",
                nullable: true);

            migrationBuilder.AddColumn<DateTime>(
                name: "restored_at",
                table: "changes",
                type: "timestamp with time zone",
                nullable: true);
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropColumn(
                name: "former_xid",
                table: "changes");

            migrationBuilder.DropColumn(
                name: "restored_at",
                table: "changes");
        }
    }
}
