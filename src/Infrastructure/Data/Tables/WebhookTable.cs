using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;
using Social.Domain.Entities;

namespace Social.Infrastructure.Data.Tables;

internal sealed class WebhookTable : IEntityTypeConfiguration<WebhookState>
{
    public void Configure(EntityTypeBuilder<WebhookState> table)
    {
        table.ToTable("webhooks");
        table.HasKey(webhook => webhook.Name);
    }
}
