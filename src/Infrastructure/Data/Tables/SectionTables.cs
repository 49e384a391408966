using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;
using Social.Domain.Entities;
using Social.Domain.Users;

namespace Social.Infrastructure.Data.Tables;

internal static class SectionTables
{
    /// <summary>Gives each written section its table, with at most one row a user.</summary>
    public static ModelBuilder MapWrittenSections(this ModelBuilder model)
    {
        const string UserKey = nameof(SectionRow.UserKey);
        foreach (var section in UserDocument.Sections)
        {
            model.Entity(section.Row).ToTable(section.Table).HasKey(UserKey);
            model.Entity<User>().HasOne(section.Row, section.Navigation).WithOne().HasForeignKey(section.Row, UserKey);
        }

        return model;
    }
}

internal sealed class CounterTable : IEntityTypeConfiguration<Counter>
{
    private const string Magnitude = "Magnitude";

    public void Configure(EntityTypeBuilder<Counter> table)
    {
        table.HasKey(row => new { row.UserKey, row.Lane });

        // Finds the most followed. An index on the followers themselves would make every follow write to all of this
        // table's indexes. The magnitude changes only when the followers double.
        table
            .Property<short?>(Magnitude)
            .HasComputedColumnSql("CASE WHEN followers > 0 THEN floor(ln(followers) / ln(2)) END", stored: true);
        table.HasIndex(Magnitude).HasFilter("magnitude IS NOT NULL");
    }
}

internal sealed class SectionVersionTable : IEntityTypeConfiguration<SectionVersion>
{
    public void Configure(EntityTypeBuilder<SectionVersion> table)
    {
        table.ToTable("section_versions").HasKey(row => new { row.UserKey, row.Section });
        table.HasOne<User>().WithMany().HasForeignKey(row => row.UserKey);
    }
}
