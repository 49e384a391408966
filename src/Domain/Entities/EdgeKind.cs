using Social.Domain.Relationships;

namespace Social.Domain.Entities;

/// <summary>A kind of edge. Its table, lists, viewer flags and export file all follow from this.</summary>
/// <param name="Table">Also names its file in an export folder.</param>
internal sealed record EdgeKind(Type Entity, string Table, EdgeRow Row, EdgeEnd From, EdgeEnd To)
{
    /// <summary>
    /// Where its edges wait while a user at either end is suspended. A kind that has no such place stays in force,
    /// and its lists leave that user out.
    /// </summary>
    public Type? HeldEntity
    {
        get => Held?.Entity;
        init => Held = value is null ? null : new(value, $"held_{Table}", Row, From, To);
    }

    /// <summary>The same kind, in the table of <see cref="HeldEntity"/>.</summary>
    public EdgeKind? Held { get; private init; }

    /// <summary>Whether an edge may have a time at which it ends, in the column <c>until</c>.</summary>
    public bool CanEnd => Row.EndName is not null;

    /// <summary>The edges that a user made.</summary>
    public EdgeSide Outgoing => new(this, From, IsOutgoing: true);

    /// <summary>The edges that others made to a user.</summary>
    public EdgeSide Incoming => new(this, To, IsOutgoing: false);
}

/// <summary>An edge as a row of a list.</summary>
/// <param name="Name">Its schema in the OpenAPI document.</param>
/// <param name="DateName">The member that holds the edge's date.</param>
internal sealed record EdgeRow(string Name, string Meaning, string DateName, string? DateMeaning = null)
{
    /// <summary>The member that says when the edge ends, for a kind whose edges can.</summary>
    public string? EndName { get; init; }
}

/// <summary>What an edge is to the user at one of its ends.</summary>
/// <param name="Bit">Stands for the edge in that user's <see cref="Pair"/> with the other.</param>
/// <param name="Flag">Null when a viewer is never told of it.</param>
/// <param name="List">Null when that user cannot list such edges.</param>
internal sealed record EdgeEnd(Pair Bit, ViewerFlag? Flag = null, EdgeList? List = null);

/// <summary>A member of <c>viewer</c> in a summary.</summary>
internal sealed record ViewerFlag(string Name, string Meaning);

/// <summary>A list of one user's edges.</summary>
/// <param name="Number">Part of its cursors, so it never changes. 6 is the list of all users.</param>
/// <param name="Path">Its route, below the user's.</param>
/// <param name="Name">Its operation in the OpenAPI document.</param>
/// <param name="Needs">What the viewer must be allowed to see of the list's owner.</param>
internal sealed record EdgeList(int Number, string Path, string Name, string Summary, Access Needs = Access.Own);

/// <summary>One kind of edge in one direction, as the user at one end has it.</summary>
internal sealed record EdgeSide(EdgeKind Kind, EdgeEnd End, bool IsOutgoing)
{
    public Pair Bit => End.Bit;

    public string Table => Kind.Table;

    /// <summary>The same side of the edges that are held aside, if this kind has any.</summary>
    public EdgeSide? Held => Kind.Held is { } held ? this with { Kind = held } : null;

    /// <summary>The column with that user's key.</summary>
    public string OwnColumn => IsOutgoing ? "from_key" : "to_key";

    public string OtherColumn => IsOutgoing ? "to_key" : "from_key";
}
