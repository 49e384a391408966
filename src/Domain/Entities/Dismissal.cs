namespace Social.Domain.Entities;

/// <summary>
/// One user's wish never to have another suggested. It is not an <see cref="Edge"/>: it bears on nothing but
/// suggestions, so no other read or write should pay for it.
/// </summary>
public class Dismissal
{
    public int FromKey { get; set; }

    public int ToKey { get; set; }

    public DateTime At { get; set; }
}
