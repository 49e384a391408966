using System.Text;

namespace Social.Benchmarks.Scenarios;

/// <param name="Sought">The id of a user who must be on the first page.</param>
internal sealed record SearchTerm(string Text, string? Sought = null);

internal sealed record SearchCase(string Label, SearchTerm[] Terms, bool MustMatch = true);

/// <summary>Kinds of search, with terms taken from the graph.</summary>
internal static class SearchCases
{
    private const int People = 20_000;

    public static async Task<SearchCase[]> ForAsync(Graph graph, int terms, CancellationToken ct)
    {
        var people = await graph.Database.QueryAsync(
            "SELECT id, folded_handle, string_to_array(display_name, ' ') FROM users "
                + "JOIN unnest($1) WITH ORDINALITY AS drawn (key, place) USING (key) ORDER BY place",
            row => new Person(row.GetString(0), row.GetString(1), row.GetFieldValue<string[]>(2)),
            ct,
            graph.SomeUsers(Math.Min(People, graph.Users - 1))
        );
        Person[] latin = [.. people.Where(person => person.Name.Length == 2 && person.Name.All(IsLongAndLatin))];
        var others = people.Where(person => !Ascii.IsValid(person.Name[0].AsSpan(0, 1)));
        var words = Commonest(latin.SelectMany(person => person.Name));
        var starts = Commonest(latin.SelectMany(person => person.Name).Select(word => word[..3]));
        var ends = Commonest(latin.SelectMany(person => person.Name).Select(word => word[^3..]));

        SearchCase Kind(string label, IEnumerable<string> texts, bool mustMatch = true) =>
            new(label, [.. texts.Take(terms).Select(text => new SearchTerm(text))], mustMatch);

        SearchCase Seeking(string label, Func<Person, string> text) =>
            new(label, [.. latin.Take(terms).Select(person => new SearchTerm(text(person), person.Id))]);

        return
        [
            Seeking("One word, rare: a handle", person => person.Handle),
            Kind("One word, common: the commonest names", words),
            Kind("One word, common: their first letter", starts.Select(start => start[..1]).Distinct()),
            Kind("One word, common: their first two letters", starts.Select(start => start[..2]).Distinct()),
            Kind("One word, common: the commonest endings", ends),
            Kind("One word that nobody has", words.Select(word => $"{word}qx"), mustMatch: false),
            Kind("Two words, rare: a name", latin.Select(person => $"{person.Name[0]} {person.Name[1]}")),
            Kind("Two words: a name and an initial", latin.Select(person => $"{person.Name[1]} {person.Name[0][0]}")),
            Kind("Two words, common: the commonest names", Joined(words, 2), mustMatch: false),
            Kind("One or two words: a name in another script", others.Select(person => string.Join(' ', person.Name))),
            Seeking("Three words, rare: a name and its handle", one => $"{one.Name[1]} {one.Name[0]} {one.Handle}"),
            Kind("Three words, common: the commonest beginnings", Joined(starts, 3), mustMatch: false),
            Kind("Three words, common: two letters each", Joined(ends.Select(end => end[1..]), 3), mustMatch: false),
        ];
    }

    private static bool IsLongAndLatin(string word) => word.Length > 3 && word.All(char.IsAsciiLetter);

    private static string[] Commonest(IEnumerable<string> words) =>
        [.. words.CountBy(word => word).OrderByDescending(word => word.Value).Select(word => word.Key)];

    private static IEnumerable<string> Joined(IEnumerable<string> words, int count) =>
        words.Distinct().Chunk(count).Select(chunk => string.Join(' ', chunk));

    private sealed record Person(string Id, string Handle, string[] Name);
}
