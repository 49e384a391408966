namespace Social.Domain.Entities;

/// <summary>Something that one user did about another, and when.</summary>
public abstract class Edge
{
    public int FromKey { get; set; }

    public int ToKey { get; set; }

    public DateTime At { get; set; }
}

public class Follow : Edge;

public class FollowRequest : Edge;

public class Block : Edge;

public class Mute : Edge;
