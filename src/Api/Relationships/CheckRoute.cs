using System.Buffers;
using System.Collections.Concurrent;
using System.Text;
using Social.Api.Auth;
using Social.Api.Http;
using Social.Api.Limits;
using Social.Api.Users;
using Social.Domain;
using Social.Domain.Relationships;
using Social.Infrastructure;
using Social.Infrastructure.Users;

namespace Social.Api.Relationships;

/// <summary>Tells how one user is related to many, and whose posts they may see.</summary>
internal static class CheckRoute
{
    private const int MostUsers = 1000;

    private const string Example = """
        {"items": [{"id": "3", "following": true, "followedBy": false, "requested": false, "requestedBy": false,
                    "blocking": false, "muting": false, "canSee": true}],
         "missing": ["@nobody"]}
        """;

    private static readonly NamesParameter Ids = new(MostUsers);

    // An item's JSON from the end of its id on. Each is made at first use, since few of the combinations ever occur.
    private static readonly ConcurrentDictionary<Standing, byte[]> ItemEnds = [];

    private static ReadOnlySpan<byte> ItemStart => "{\"id\":\""u8;

    public static void MapChecks(this IEndpointRouteBuilder user) =>
        user.MapGet("/relationships", CheckAsync)
            .Describe(
                "checkRelationships",
                "Check how a user is related to many others",
                "For the user and admins. To the user's own token, an account that blocks them or is suspended is "
                    + "`missing`. An admin gets its item, and `blockedBy` and `mutedBy` in each."
            )
            .Takes(Ids.Parameter)
            .WithMetadata(LongQuery.Mark)
            .Answers<RelationshipsResponse>(Example);

    private static async Task<IResult> CheckAsync(
        string user,
        HttpRequest request,
        Caller caller,
        Admission admission,
        CancellationToken ct
    )
    {
        // An empty list is a fair question, from a page that has no posts. Having none is a mistake.
        if (!request.Query.ContainsKey(Ids.Parameter.Name))
        {
            throw new RefusedException(Refusal.InvalidParameter, "Give 'ids': the users to check, with commas.");
        }

        var names = Ids.Read(request) ?? [];
        var owner = await admission.AdmitAsync(caller, user, Access.Own, ct);
        var found = await admission.FindForAsync(caller, owner, names, ct);
        var missing = names.Where((_, index) => found[index] is null);
        return new JsonAnswer(output =>
        {
            output.Write("{\"items\":["u8);
            WriteItems(output, found, caller.IsAdmin);
            output.Write("],\"missing\":"u8);
            output.Write(PublicJson.Serialize(missing));
            output.Write("}"u8);
        });
    }

    private static void WriteItems(IBufferWriter<byte> output, Seen?[] found, bool isForAdmin)
    {
        ReadOnlySpan<byte> separator = [];
        foreach (var account in found)
        {
            if (account is not { } seen)
            {
                continue;
            }

            output.Write(separator);
            output.Write(ItemStart);

            // An id has no character that JSON must escape.
            Encoding.UTF8.GetBytes(seen.Summary.Account.Id, output);
            var standing = new Standing(seen.Pair, seen.Access.Allows(Access.Profile), isForAdmin);
            output.Write(ItemEnds.GetOrAdd(standing, SerializeEnd));
            separator = ","u8;
        }
    }

    private static byte[] SerializeEnd(Standing standing)
    {
        var item = Relationship.Of(id: "", standing.Pair, standing.CanSee, standing.IsForAdmin);
        return PublicJson.Serialize(item)[ItemStart.Length..];
    }

    private readonly record struct Standing(Pair Pair, bool CanSee, bool IsForAdmin);
}
