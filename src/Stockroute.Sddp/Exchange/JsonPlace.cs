using System.Text.Json;
using Stockroute.Sddp.Graphs;

namespace Stockroute.Sddp.Exchange;

/// <summary>A JSON value that knows where it stands, so that every fault names its place.</summary>
internal readonly record struct JsonPlace(JsonElement Value, string Path)
{
    public double Number =>
        Expect(JsonValueKind.Number, "a number").TryGetDouble(out double number) && double.IsFinite(number)
            ? number
            : throw Fault("the number is too large");

    public string Text => Expect(JsonValueKind.String, "text").GetString()!;

    public JsonPlace this[string key] => Find(key) ?? throw Fault($"'{key}' is missing");

    public JsonPlace? Find(string key) =>
        Expect(JsonValueKind.Object, "an object").TryGetProperty(key, out JsonElement value)
            ? new JsonPlace(value, $"{Path}/{key}")
            : null;

    public JsonPlace[] Items()
    {
        string path = Path;
        JsonElement list = Expect(JsonValueKind.Array, "a list");
        return [.. list.EnumerateArray().Select((item, index) => new JsonPlace(item, $"{path}/{index}"))];
    }

    public Dictionary<string, T> Map<T>(Func<string, JsonPlace, T> read)
    {
        var map = new Dictionary<string, T>();
        foreach (JsonProperty member in Members())
        {
            map.Add(member.Name, read(member.Name, new JsonPlace(member.Value, $"{Path}/{member.Name}")));
        }

        return map;
    }

    public Dictionary<string, double> Numbers() => Map((_, value) => value.Number);

    /// <summary>A misspelt optional key would otherwise change the model without a word.</summary>
    public JsonPlace Only(params string[] keys)
    {
        string? unknown = Members().Select(member => member.Name).Except(keys).FirstOrDefault();
        return unknown is null ? this : throw Fault($"the format has no key '{unknown}' here");
    }

    public InvalidGraphException Fault(string message) => new($"At {(Path == "" ? "/" : Path)}, {message}.");

    private JsonElement.ObjectEnumerator Members() => Expect(JsonValueKind.Object, "an object").EnumerateObject();

    private JsonElement Expect(JsonValueKind kind, string name) =>
        Value.ValueKind == kind ? Value : throw Fault($"the value must be {name}");
}
