using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Options;
using Social.Client;

namespace Microsoft.Extensions.DependencyInjection;

/// <summary>Adds one <see cref="SocialClient"/> for the whole app. Wrong options stop the app's start.</summary>
public static class SocialClientServices
{
    private const string HttpClientName = "Social";

    /// <param name="configuration">A section whose keys are those of <see cref="SocialClientOptions"/>.</param>
    /// <returns>The builder of its <see cref="HttpClient"/>, for handlers of your own.</returns>
    public static IHttpClientBuilder AddSocialClient(this IServiceCollection services, IConfiguration configuration) =>
        services.AddSocialClient(configuration.Bind);

    /// <returns>The builder of its <see cref="HttpClient"/>, for handlers of your own.</returns>
    public static IHttpClientBuilder AddSocialClient(
        this IServiceCollection services,
        Action<SocialClientOptions> configure
    )
    {
        services.AddOptions<SocialClientOptions>().Configure(configure).ValidateOnStart();
        services.TryAddEnumerable(ServiceDescriptor.Singleton<IValidateOptions<SocialClientOptions>, Validator>());
        services.TryAddSingleton(provider => new SocialClient(
            provider.GetRequiredService<IOptions<SocialClientOptions>>().Value,
            provider.GetRequiredService<IHttpClientFactory>().CreateClient(HttpClientName)
        ));

        // The handler renews its own connections, so a singleton may keep it.
        return services
            .AddHttpClient(HttpClientName, http => http.Timeout = Timeout.InfiniteTimeSpan)
            .ConfigurePrimaryHttpMessageHandler(Connection.CreateHandler)
            .SetHandlerLifetime(Timeout.InfiniteTimeSpan);
    }

    private sealed class Validator : IValidateOptions<SocialClientOptions>
    {
        public ValidateOptionsResult Validate(string? name, SocialClientOptions options) =>
            options.FindFault() is { } fault
                ? ValidateOptionsResult.Fail($"{nameof(SocialClientOptions)}.{fault}")
                : ValidateOptionsResult.Success;
    }
}
