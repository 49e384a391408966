using Microsoft.Extensions.DependencyInjection;

namespace Social.Infrastructure.Transfer;

public static class TransferServices
{
    public static IServiceCollection AddTransfer(this IServiceCollection services) => services
        .AddSingleton<GraphGenerator>()
        .AddSingleton<FollowImporter>();
}
