using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.IdentityModel.Tokens;
using Social.Api.Hosting;
using Social.Domain;
using Social.Domain.Users;

namespace Social.Api.Auth;

/// <summary>Turns a request's token into its <see cref="Caller"/>. A bad token is refused even where none is needed.</summary>
internal sealed class TokenAuthentication(RequestDelegate next, SocialSettings settings)
{
    private readonly string[] schemes =
    [
        .. settings.Auth.SigningKey is null ? [] : new[] { TokenSchemes.SharedKey },
        .. settings.Auth.Authority is null ? [] : new[] { TokenSchemes.Authority },
    ];

    public Task InvokeAsync(HttpContext context) => context.Request.Headers.Authorization.Count == 0 ? next(context) : AuthenticateAsync(context);

    private async Task AuthenticateAsync(HttpContext context)
    {
        context.Features.Set(await ValidateAsync(context));
        await next(context);
    }

    private async Task<Caller> ValidateAsync(HttpContext context)
    {
        var failures = new List<Exception?>();
        foreach (var scheme in schemes)
        {
            var result = await context.AuthenticateAsync(scheme);
            if (result.Succeeded)
            {
                return ToCaller(result.Principal, result.Properties?.ExpiresUtc ?? DateTimeOffset.MaxValue);
            }

            failures.Add(result.Failure);
        }

        throw Refuse(failures.Select(Explain).FirstOrDefault(cause => cause is not null) ?? "it is damaged, or not signed with a key that this server trusts");
    }

    private static Caller ToCaller(ClaimsPrincipal token, DateTimeOffset expires)
    {
        var admin = token.FindAll("scope").Any(scope => scope.Value.Split(' ').Contains(Caller.AdminScope));
        var id = token.FindFirstValue("sub") is { } sub && UserId.IsValid(sub) ? sub : null;
        return id is not null || admin ? new(id, admin, expires) : throw Refuse($"its 'sub' must be a user id: {UserId.Rule}");
    }

    // Our own words, since the library's may quote the token.
    private static string? Explain(Exception? failure) => failure switch
    {
        null => "the Authorization header must have the form 'Bearer JWT'",
        SecurityTokenExpiredException => "it has expired",
        SecurityTokenNoExpirationException => "it has no 'exp'",
        SecurityTokenNotYetValidException => "its 'nbf' is in the future",
        SecurityTokenInvalidAudienceException => "it is meant for another audience",
        SecurityTokenInvalidIssuerException => "it comes from another issuer",
        _ => null,
    };

    private static RefusedException Refuse(string cause) => new(Refusal.Unauthenticated, $"The token is not valid: {cause}.");
}
