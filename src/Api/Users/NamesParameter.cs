using Social.Api.Http;
using Social.Domain;

namespace Social.Api.Users;

/// <summary>The query parameter <c>ids</c>, which names many users.</summary>
internal sealed class NamesParameter(int most)
{
    public QueryParameter<string?> Parameter { get; } =
        QueryParameter.List("ids", $"Up to {most} ids or @handles, separated by commas.") with
        {
            Example = "1,3",
        };

    /// <summary>The names as they were sent, or null without the parameter.</summary>
    public string[]? Read(HttpRequest request)
    {
        const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        var names = Parameter.Read(request)?.Split(',', Tidy);
        if (names?.Length > most)
        {
            throw new RefusedException(
                Refusal.InvalidParameter,
                $"'{Parameter.Name}' takes at most {most} users, and has {names.Length}."
            );
        }

        return names;
    }
}
