namespace Social.Api.Tests.Suggestions;

public abstract class SuggestionTest : ApiTest
{
    /// <summary>Each row as <c>id reason</c>, in order.</summary>
    protected static async Task<string[]> RowsAsync(ApiClient caller, string user = "me", int limit = 100)
    {
        var page = (await caller.GetAsync($"users/{user}/suggestions?limit={limit}")).Expect(200);
        return [.. page.Items.Select(item => $"{item["id"]} {item["reason"]}")];
    }

    protected static async Task<string[]> IdsAsync(ApiClient caller) =>
        (await caller.GetAsync("users/me/suggestions?limit=100")).Expect(200).Ids;

    protected async Task DismissAsync(string user, string target) =>
        (await As(user).DeleteAsync($"users/me/suggestions/{target}")).Expect(204);

    /// <summary>Ann follows pal and band. Twin follows band too, and star has the most followers.</summary>
    protected async Task AddCircleAsync()
    {
        await Cast.AddAsync("ann", "pal", "band", "twin", "pals-pick", "twins-pick", "fan", "star", "far1", "far2");
        await Cast.FollowAsync("ann", "pal", "band");
        await Cast.FollowAsync("pal", "pals-pick");
        await Cast.FollowAsync("twin", "band", "twins-pick");
        await Cast.FollowAsync("fan", "ann");
        await Cast.FollowAsync("far1", "star");
        await Cast.FollowAsync("far2", "star");
    }
}
