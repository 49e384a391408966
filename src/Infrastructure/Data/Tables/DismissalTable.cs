using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;
using Social.Domain.Entities;

namespace Social.Infrastructure.Data.Tables;

internal sealed class DismissalTable : IEntityTypeConfiguration<Dismissal>
{
    public void Configure(EntityTypeBuilder<Dismissal> table)
    {
        table.ToTable("dismissals").HasKey(row => new { row.FromKey, row.ToKey });
        table.HasOne<User>().WithMany().HasForeignKey(row => row.FromKey);
        table.HasOne<User>().WithMany().HasForeignKey(row => row.ToKey);
    }
}
