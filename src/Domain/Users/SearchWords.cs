namespace Social.Domain.Users;

/// <summary>A word of a search, in the two spellings that <see cref="SearchText"/> stores.</summary>
/// <param name="Exact">Finds a name that has no loose spelling yet.</param>
/// <param name="Loose">With its look-alikes unified. For most words the two are the same.</param>
internal sealed record SearchWord(string Exact, string Loose)
{
    public bool HasOneSpelling => Exact == Loose;

    public static SearchWord Of(string folded) =>
        new(SearchAlphabet.Spell(folded), SearchAlphabet.Spell(SearchText.Loosen(folded)));
}

/// <summary>What a search asks for.</summary>
/// <param name="Words">Each must be somewhere in the handle or the name.</param>
/// <param name="Whole">The term in one piece, to compare with a name.</param>
/// <param name="Handle">The term as a folded handle, if it could be one.</param>
internal sealed record SearchWords(SearchWord[] Words, SearchWord Whole, string? Handle)
{
    /// <summary>Bounds the statement. In a longer term the last takes all that is left, as one phrase.</summary>
    public const int Most = 12;

    /// <param name="term">From <see cref="SearchText.Term"/>.</param>
    public static SearchWords Of(string? term)
    {
        term ??= "";
        var words = term.Split(' ', Most).Select(WordOf).Where(word => word.Loose is not "").Distinct().ToArray();
        var handle = words is [var only] && IsHandle(only.Loose) ? only.Loose : null;
        return new(words, SearchWord.Of(term), handle);
    }

    // Capitals spell the characters outside ASCII.
    private static bool IsHandle(string spelling) =>
        Users.Handle.IsValid(spelling) && !spelling.Any(char.IsAsciiLetterUpper);

    // A pasted handle may have an invisible mark before its @.
    private static SearchWord WordOf(string folded) =>
        SearchText.Loosen(folded) is ['@', _, ..]
            ? SearchWord.Of(folded[(folded.IndexOf('@') + 1)..])
            : SearchWord.Of(folded);
}
