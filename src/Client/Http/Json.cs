using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Social.Client;

/// <summary>Reads answers. A member that is absent reads as null, and one that is unknown is passed over.</summary>
internal static class Json
{
    public static JsonSerializerOptions Options { get; } =
        new(JsonSerializerDefaults.Web)
        {
            // Named, since some kinds of app turn the default resolver off.
            TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
        };

    public static string NameOf(Enum choice) => JsonNamingPolicy.CamelCase.ConvertName(choice.ToString());

    public static T Read<T>(JsonElement json) => json.Deserialize<T>(Options)!;

    /// <summary>As <see cref="Read{T}"/>, for an object that is known by one of its members.</summary>
    public static T ReadWith<T>(this JsonElement json, string name) =>
        json.Find(name) is null ? throw Lacks(name) : Read<T>(json);

    public static string RequiredText(this JsonElement json, string name) => json.Text(name) ?? throw Lacks(name);

    /// <summary>Whether reading failed on a member that is absent, or of another kind or form.</summary>
    public static bool IsWrongShape(Exception error) =>
        error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException;

    public static JsonElement? Find(this JsonElement json, string name) =>
        json.TryGetProperty(name, out var member) && member.ValueKind != JsonValueKind.Null ? member : null;

    public static string? Text(this JsonElement json, string name) => json.Find(name)?.GetString();

    public static bool Flag(this JsonElement json, string name) => json.Find(name)?.GetBoolean() ?? false;

    public static T? Member<T>(this JsonElement json, string name) =>
        json.Find(name) is { } member ? Read<T>(member) : default;

    public static IReadOnlyList<T> Items<T>(this JsonElement json, Func<JsonElement, T> read, string name = "items") =>
        [.. json.GetProperty(name).EnumerateArray().Select(read)];

    private static JsonException Lacks(string name) => new($"The object has no '{name}'.");
}
