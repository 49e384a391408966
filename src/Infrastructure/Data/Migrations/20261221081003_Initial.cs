using System;
using Microsoft.EntityFrameworkCore.Migrations;
using Npgsql.EntityFrameworkCore.PostgreSQL.Metadata;

#nullable disable

namespace Social.Infrastructure.Data.Migrations
{
    /// <inheritdoc />
    public partial class Initial : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AlterDatabase()
                .Annotation("Npgsql:PostgresExtension:pg_trgm", ",,");

            migrationBuilder.CreateTable(
                name: "blocks",
                columns: table => new
                {
                    from_key = table.Column<int>(type: "integer", nullable: false),
                    to_key = table.Column<int>(type: "integer", nullable: false),
                    at = table.Column<DateTime>(type: "timestamp with time zone", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_blocks", x => new { x.from_key, x.to_key });
                })
                .Annotation("Npgsql:StorageParameter:parallel_workers", 0);

            migrationBuilder.CreateTable(
                name: "changes",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityByDefaultColumn),
                    xid = table.Column<ulong>(type: "xid8", nullable: false, defaultValueSql: "pg_current_xact_id()"),
                    at = table.Column<DateTime>(type: "timestamp with time zone", nullable: false, defaultValueSql: "clock_timestamp()"),
                    user_key = table.Column<int>(type: "integer", nullable: false),
                    other_key = table.Column<int>(type: "integer", nullable: true),
                    kind = table.Column<short>(type: "smallint", nullable: false),
                    names = table.Column<string[]>(type: "text[]", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_changes", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "follows",
                columns: table => new
                {
                    from_key = table.Column<int>(type: "integer", nullable: false),
                    to_key = table.Column<int>(type: "integer", nullable: false),
                    at = table.Column<DateTime>(type: "timestamp with time zone", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_follows", x => new { x.from_key, x.to_key });
                })
                .Annotation("Npgsql:StorageParameter:parallel_workers", 0);

            migrationBuilder.CreateTable(
                name: "mutes",
                columns: table => new
                {
                    from_key = table.Column<int>(type: "integer", nullable: false),
                    to_key = table.Column<int>(type: "integer", nullable: false),
                    at = table.Column<DateTime>(type: "timestamp with time zone", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_mutes", x => new { x.from_key, x.to_key });
                })
                .Annotation("Npgsql:StorageParameter:parallel_workers", 0);

            migrationBuilder.CreateTable(
                name: "requests",
                columns: table => new
                {
                    from_key = table.Column<int>(type: "integer", nullable: false),
                    to_key = table.Column<int>(type: "integer", nullable: false),
                    at = table.Column<DateTime>(type: "timestamp with time zone", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_requests", x => new { x.from_key, x.to_key });
                })
                .Annotation("Npgsql:StorageParameter:parallel_workers", 0);

            migrationBuilder.CreateTable(
                name: "users",
                columns: table => new
                {
                    key = table.Column<int>(type: "integer", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityByDefaultColumn),
                    id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    handle = table.Column<string>(type: "text", nullable: false),
                    folded_handle = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    display_name = table.Column<string>(type: "text", nullable: true),
                    search_text = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    avatar_url = table.Column<string>(type: "text", nullable: true),
                    verified = table.Column<bool>(type: "boolean", nullable: false),
                    @private = table.Column<bool>(name: "private", type: "boolean", nullable: false),
                    list_visibility = table.Column<short>(type: "smallint", nullable: false),
                    hide_counts = table.Column<bool>(type: "boolean", nullable: false),
                    deleting = table.Column<bool>(type: "boolean", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_users", x => x.key);
                })
                .Annotation("Npgsql:StorageParameter:parallel_workers", 0);

            migrationBuilder.CreateTable(
                name: "counters",
                columns: table => new
                {
                    user_key = table.Column<int>(type: "integer", nullable: false),
                    lane = table.Column<short>(type: "smallint", nullable: false),
                    followers = table.Column<int>(type: "integer", nullable: false),
                    following = table.Column<int>(type: "integer", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_counters", x => new { x.user_key, x.lane });
                    table.ForeignKey(
                        name: "fk_counters_users_user_key",
                        column: x => x.user_key,
                        principalTable: "users",
                        principalColumn: "key",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateTable(
                name: "section_versions",
                columns: table => new
                {
                    user_key = table.Column<int>(type: "integer", nullable: false),
                    section = table.Column<string>(type: "text", nullable: false),
                    version = table.Column<long>(type: "bigint", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_section_versions", x => new { x.user_key, x.section });
                    table.ForeignKey(
                        name: "fk_section_versions_users_user_key",
                        column: x => x.user_key,
                        principalTable: "users",
                        principalColumn: "key",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateTable(
                name: "user_about",
                columns: table => new
                {
                    user_key = table.Column<int>(type: "integer", nullable: false),
                    bio = table.Column<string>(type: "text", nullable: false),
                    location = table.Column<string>(type: "text", nullable: true),
                    website = table.Column<string>(type: "text", nullable: true),
                    pronouns = table.Column<string>(type: "text", nullable: true),
                    banner_url = table.Column<string>(type: "text", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_user_about", x => x.user_key);
                    table.ForeignKey(
                        name: "fk_user_about_users_user_key",
                        column: x => x.user_key,
                        principalTable: "users",
                        principalColumn: "key",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateTable(
                name: "user_attributes",
                columns: table => new
                {
                    user_key = table.Column<int>(type: "integer", nullable: false),
                    json = table.Column<string>(type: "json", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_user_attributes", x => x.user_key);
                    table.ForeignKey(
                        name: "fk_user_attributes_users_user_key",
                        column: x => x.user_key,
                        principalTable: "users",
                        principalColumn: "key",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateTable(
                name: "user_links",
                columns: table => new
                {
                    user_key = table.Column<int>(type: "integer", nullable: false),
                    json = table.Column<string>(type: "json", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_user_links", x => x.user_key);
                    table.ForeignKey(
                        name: "fk_user_links_users_user_key",
                        column: x => x.user_key,
                        principalTable: "users",
                        principalColumn: "key",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateIndex(
                name: "ix_blocks_from_key_at_to_key",
                table: "blocks",
                columns: new[] { "from_key", "at", "to_key" });

            migrationBuilder.CreateIndex(
                name: "ix_blocks_to_key_at_from_key",
                table: "blocks",
                columns: new[] { "to_key", "at", "from_key" });

            migrationBuilder.CreateIndex(
                name: "ix_changes_at",
                table: "changes",
                column: "at")
                .Annotation("Npgsql:IndexMethod", "brin");

            migrationBuilder.CreateIndex(
                name: "ix_changes_events",
                table: "changes",
                columns: new[] { "user_key", "id" },
                filter: "kind >= 10");

            migrationBuilder.CreateIndex(
                name: "ix_changes_xid",
                table: "changes",
                column: "xid");

            migrationBuilder.CreateIndex(
                name: "ix_follows_from_key_at_to_key",
                table: "follows",
                columns: new[] { "from_key", "at", "to_key" });

            migrationBuilder.CreateIndex(
                name: "ix_follows_to_key_at_from_key",
                table: "follows",
                columns: new[] { "to_key", "at", "from_key" });

            migrationBuilder.CreateIndex(
                name: "ix_mutes_from_key_at_to_key",
                table: "mutes",
                columns: new[] { "from_key", "at", "to_key" });

            migrationBuilder.CreateIndex(
                name: "ix_mutes_to_key_at_from_key",
                table: "mutes",
                columns: new[] { "to_key", "at", "from_key" });

            migrationBuilder.CreateIndex(
                name: "ix_requests_from_key_at_to_key",
                table: "requests",
                columns: new[] { "from_key", "at", "to_key" });

            migrationBuilder.CreateIndex(
                name: "ix_requests_to_key_at_from_key",
                table: "requests",
                columns: new[] { "to_key", "at", "from_key" });

            migrationBuilder.CreateIndex(
                name: "ix_users_deleting",
                table: "users",
                column: "key",
                filter: "deleting");

            migrationBuilder.CreateIndex(
                name: "ix_users_folded_handle",
                table: "users",
                column: "folded_handle",
                unique: true)
                .Annotation("Npgsql:IndexInclude", new[] { "key" });

            migrationBuilder.CreateIndex(
                name: "ix_users_id",
                table: "users",
                column: "id",
                unique: true);

            migrationBuilder.CreateIndex(
                name: "ix_users_search_text",
                table: "users",
                column: "search_text")
                .Annotation("Npgsql:IndexMethod", "gin")
                .Annotation("Npgsql:IndexOperators", new[] { "gin_trgm_ops" });

            migrationBuilder.CreateIndex(
                name: "ix_users_verified",
                table: "users",
                column: "key",
                filter: "verified");
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropTable(
                name: "blocks");

            migrationBuilder.DropTable(
                name: "changes");

            migrationBuilder.DropTable(
                name: "counters");

            migrationBuilder.DropTable(
                name: "follows");

            migrationBuilder.DropTable(
                name: "mutes");

            migrationBuilder.DropTable(
                name: "requests");

            migrationBuilder.DropTable(
                name: "section_versions");

            migrationBuilder.DropTable(
                name: "user_about");

            migrationBuilder.DropTable(
                name: "user_attributes");

            migrationBuilder.DropTable(
                name: "user_links");

            migrationBuilder.DropTable(
                name: "users");
        }
    }
}
