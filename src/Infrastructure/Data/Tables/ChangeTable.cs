using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;
using Social.Domain.Entities;

namespace Social.Infrastructure.Data.Tables;

internal sealed class ChangeTable : IEntityTypeConfiguration<Change>
{
    public void Configure(EntityTypeBuilder<Change> table)
    {
        table.Property(change => change.Xid).HasColumnType("xid8").HasDefaultValueSql("pg_current_xact_id()");
        table.Property(change => change.At).HasDefaultValueSql("clock_timestamp()");

        // Only for a row that was restored into a cluster whose transaction ids were behind its own.
        table.Property<ulong?>("FormerXid").HasColumnType("xid8");
        table.Property<DateTime?>("RestoredAt");

        table.HasIndex(change => change.Xid);
        table
            .HasIndex(change => new { change.UserKey, change.Id })
            .HasFilter("kind >= 10")
            .HasDatabaseName("ix_changes_events");
        table.HasIndex(change => change.At).HasMethod("brin");
    }
}
