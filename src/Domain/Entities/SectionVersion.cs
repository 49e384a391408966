namespace Social.Domain.Entities;

/// <summary>How often a user's remote section was declared changed. There is no row before the first time.</summary>
public class SectionVersion
{
    public int UserKey { get; set; }

    public string Section { get; set; } = "";

    public long Version { get; set; }
}
