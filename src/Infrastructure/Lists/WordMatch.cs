using System.Text.RegularExpressions;
using Social.Domain.Users;
using Condition = System.Linq.Expressions.Expression<System.Func<Social.Infrastructure.Users.UserRow, bool>>;

namespace Social.Infrastructure.Lists;

/// <summary>The ways in which a row's search text can hold a search's words. The trigram index serves them all.</summary>
internal static class WordMatch
{
    private const int Trigram = 3;

    /// <summary>
    /// How much of a spelling a pattern holds: all of any term in ASCII. Others can unfold into dozens of times that,
    /// which PostgreSQL takes seconds to compile, or refuses.
    /// </summary>
    private const int LongestBeginning = 1000;

    // The start, or ASCII that is neither a letter nor a digit. Listed, since the index cannot use a negated class.
    private const string WordStart = "(^|[\n -/:-@[-`{-~])";

    public static Condition Anywhere(SearchWords search)
    {
        var hasTrigram = search.Words.Any(word => word.Loose.Length >= Trigram);
        return Conditions.All(
            InOneOrder(search).Select(word => !hasTrigram && IsPair(word) ? HasPair(word) : Has(word))
        );
    }

    public static Condition AtBeginnings(SearchWords search)
    {
        // Punctuation alone begins no word, and has no trigram to spare a scan of all users.
        if (!search.Words.Any(word => word.Loose.Any(char.IsAsciiLetterOrDigit)))
        {
            return row => false;
        }

        return Conditions.All(search.Words.Select(BeginsWith));
    }

    public static Condition AsName(SearchWords search)
    {
        if (search.Words is [])
        {
            return row => false;
        }

        return Has(new($"\n{search.Whole.Exact}\n", $"\n{search.Whole.Loose}\n"));
    }

    // EF compiles a query for each sequence of conditions, so words of one kind stay together.
    private static IEnumerable<SearchWord> InOneOrder(SearchWords search) =>
        search.Words.OrderBy(word => word.HasOneSpelling).ThenByDescending(word => word.Loose.Length);

    private static Condition Has(SearchWord word)
    {
        var (exact, loose) = word;
        if (word.HasOneSpelling)
        {
            return row => row.User.SearchText.Contains(loose);
        }

        return row => row.User.SearchText.Contains(loose) || row.User.SearchText.Contains(exact);
    }

    private static Condition BeginsWith(SearchWord word)
    {
        var (exact, loose) = (BeginningOf(word.Exact), BeginningOf(word.Loose));
        var spellings = word.HasOneSpelling ? Escape(loose) : $"({Escape(loose)}|{Escape(exact)})";
        var begins = Matches(WordStart + spellings);
        return exact == word.Exact && loose == word.Loose ? begins : Conditions.All([begins, Has(word)]);
    }

    private static string BeginningOf(string spelling) => spelling[..Math.Min(spelling.Length, LongestBeginning)];

    private static bool IsPair(SearchWord word) =>
        word is { HasOneSpelling: true, Loose.Length: 2 } && word.Loose.All(char.IsAsciiLetterOrDigit);

    // Two letters make no trigram. As a pattern that also takes whatever follows them, they can use the index.
    private static Condition HasPair(SearchWord word) => Matches($"{word.Loose}[\n -~]");

    private static Condition Matches(string pattern) => row => Regex.IsMatch(row.User.SearchText, pattern);

    // A spelling is ASCII. In PostgreSQL's patterns a backslash makes plain anything but a letter or a digit.
    private static string Escape(string spelling) =>
        string.Concat(spelling.Select(sign => char.IsAsciiLetterOrDigit(sign) ? $"{sign}" : $"\\{sign}"));
}
