using System.Buffers;
using Social.Api.Auth;
using Social.Api.Events;
using Social.Api.Http;
using Social.Api.Settings;
using Social.Domain;
using Social.Infrastructure;
using Social.Infrastructure.Webhooks;

namespace Social.Api.Webhooks;

internal static class WebhookRoutes
{
    private const int MostCounted = 100_000;

    private const string Example = """
        { "items": [{ "name": "feed", "types": ["followed", "blocked"], "waiting": 12,
          "lastSuccessAt": "2026-03-01T12:00:00.000000Z", "lastError": "The receiver answered 503.",
          "lastErrorAt": "2026-03-01T12:00:04.000000Z", "skipped": 0, "lastSkippedId": null }] }
        """;

    public static void MapWebhooks(this IEndpointRouteBuilder api) =>
        api.MapGet("/webhooks", ListAsync)
            .WithTags("Events")
            .Describe(
                "listWebhooks",
                "See how the webhooks are doing",
                "For admins. Webhooks are made in the server's settings, and their addresses are not shown."
            )
            .Answers<WebhookList>(Example)
            .Refuses(Refusal.Forbidden);

    private static async Task<IResult> ListAsync(
        Caller caller,
        SocialSettings settings,
        WebhookStore store,
        WebhookBacklog backlogs,
        CancellationToken ct
    )
    {
        caller.RequireAdmin();
        var items = new List<WebhookItem>();
        foreach (var webhook in settings.Webhooks)
        {
            var (state, _) = await store.FindOrAddAsync(webhook.Name, ct);
            var backlog = await backlogs.FindAsync(state, webhook.Kinds, ct);
            items.Add(
                new WebhookItem
                {
                    Name = webhook.Name,
                    Types = Array.ConvertAll(webhook.Kinds, kind => (AdminEventType)kind),
                    Waiting = await backlogs.CountAsync(backlog, MostCounted, ct),
                    LastSuccessAt = state.LastSuccessAt,
                    LastError = state.LastError,
                    LastErrorAt = state.LastErrorAt,
                    Skipped = state.Skipped,
                    LastSkippedId = state.LastSkipped is { } id ? $"{id}" : null,
                }
            );
        }

        return new JsonAnswer(output => output.Write(PublicJson.Serialize(new WebhookList([.. items]))));
    }
}
