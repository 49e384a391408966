using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;
using Social.Domain.Entities;
using Social.Domain.Users;

namespace Social.Infrastructure.Data.Tables;

internal sealed class UserTable : IEntityTypeConfiguration<User>
{
    public const string HandleIndex = "ix_users_folded_handle";

    /// <summary>SQL for a row as version 0.1.0 writes it, whose name may need a loose spelling and has none.</summary>
    public const string LacksLooseSpelling =
        $@"display_name ~ '{LookAlikes.Suspects}' AND search_text NOT LIKE E'%\n%\n%\n'";

    public void Configure(EntityTypeBuilder<User> table)
    {
        table.HasKey(user => user.Key);
        table.WithoutParallelScans();

        // Byte order, so that sorting and uniqueness are the same under every database locale.
        table.Property(user => user.Id).IsRequired().UseCollation("C");
        table.Property(user => user.FoldedHandle).UseCollation("C");
        table.Property(user => user.SearchText).UseCollation("C");

        table.HasIndex(user => user.Id).IsUnique();
        table
            .HasIndex(user => user.FoldedHandle)
            .IsUnique()
            .IncludeProperties(user => user.Key)
            .HasDatabaseName(HandleIndex);
        table.HasIndex(user => user.SearchText).HasMethod("gin").HasOperators("gin_trgm_ops");
        table
            .HasIndex(user => user.Key, "unspelled")
            .HasFilter(LacksLooseSpelling)
            .HasDatabaseName("ix_users_unspelled");
        table.HasIndex(user => user.Key, "verified").HasFilter("verified").HasDatabaseName("ix_users_verified");
        table.HasIndex(user => user.Key, "deleting").HasFilter("deleting").HasDatabaseName("ix_users_deleting");
        table.HasIndex(user => user.Key, "suspended").HasFilter("suspended").HasDatabaseName("ix_users_suspended");
        table.HasIndex(user => user.Key, "sweeping").HasFilter("sweeping").HasDatabaseName("ix_users_sweeping");

        // Bulk loads leave these out, as do nodes of a version from before them.
        table.Property(user => user.Suspended).HasDefaultValue(false);
        table.Property(user => user.Sweeping).HasDefaultValue(false);
        table.Property(user => user.Discoverable).HasDefaultValue(true);

        table.HasMany(user => user.Counters).WithOne().HasForeignKey(row => row.UserKey);
    }
}
