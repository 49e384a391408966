using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace Social.Infrastructure.Data.Migrations
{
    /// <inheritdoc />
    public partial class LooseSpelling : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.CreateIndex(
                name: "ix_users_unspelled",
                table: "users",
                column: "key",
                filter: "display_name ~ '[^ -_a-~\\u00C0-\\u0148\\u014A-\\u01BF\\u01C4-\\u024F\\u0386-\\u052F\\u1EA0-\\u1EF9\\u4E00-\\u9FFF\\uAC00-\\uD7A3]' AND search_text NOT LIKE E'%\\n%\\n%\\n'");
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropIndex(
                name: "ix_users_unspelled",
                table: "users");
        }
    }
}
