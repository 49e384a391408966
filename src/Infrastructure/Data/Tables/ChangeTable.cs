using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;
using Social.Domain.Entities;

namespace Social.Infrastructure.Data.Tables;

internal sealed class ChangeTable : IEntityTypeConfiguration<Change>, IEntityTypeConfiguration<RecentEvent>
{
    public void Configure(EntityTypeBuilder<Change> table)
    {
        table.Property(change => change.Xid).HasColumnType("xid8").HasDefaultValueSql("pg_current_xact_id()");
        table.Property(change => change.At).HasDefaultValueSql("clock_timestamp()");
        table.Property(change => change.Quiet).HasDefaultValue(false);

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

    public void Configure(EntityTypeBuilder<RecentEvent> table)
    {
        table.ToTable("recent_events");
        table.HasKey(nameof(RecentEvent.UserKey), nameof(RecentEvent.OtherKey), nameof(RecentEvent.Kind));
        table.HasIndex(recent => recent.At);
    }
}
