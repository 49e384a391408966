using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;
using Social.Domain.Entities;

namespace Social.Infrastructure.Data.Tables;

internal sealed class AboutTable : IEntityTypeConfiguration<UserAbout>
{
    public void Configure(EntityTypeBuilder<UserAbout> table) => table.ToTable("user_about").HasKey(row => row.UserKey);
}

internal sealed class LinksTable : IEntityTypeConfiguration<UserLinks>
{
    public void Configure(EntityTypeBuilder<UserLinks> table)
    {
        table.ToTable("user_links").HasKey(row => row.UserKey);
        table.Property(row => row.Json).HasColumnType("json");
    }
}

internal sealed class AttributesTable : IEntityTypeConfiguration<UserAttributes>
{
    public void Configure(EntityTypeBuilder<UserAttributes> table)
    {
        table.ToTable("user_attributes").HasKey(row => row.UserKey);

        // Not jsonb, which reorders members and rewrites numbers.
        table.Property(row => row.Json).HasColumnType("json");
    }
}

internal sealed class CounterTable : IEntityTypeConfiguration<Counter>
{
    public void Configure(EntityTypeBuilder<Counter> table) => table.HasKey(row => new { row.UserKey, row.Lane });
}

internal sealed class SectionVersionTable : IEntityTypeConfiguration<SectionVersion>
{
    public void Configure(EntityTypeBuilder<SectionVersion> table)
    {
        table.ToTable("section_versions").HasKey(row => new { row.UserKey, row.Section });
        table.HasOne<User>().WithMany().HasForeignKey(row => row.UserKey);
    }
}
