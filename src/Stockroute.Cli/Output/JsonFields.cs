using System.Text.Json;

namespace Stockroute.Cli.Output;

/// <summary>Writes the fields of a JSON object, without the serializer's start-up cost.</summary>
internal sealed class JsonFields(Utf8JsonWriter writer)
{
    /// <summary>One object on one line.</summary>
    public static void WriteObject(Stream output, Action<JsonFields> writeFields)
    {
        using (var writer = new Utf8JsonWriter(output))
        {
            writer.WriteStartObject();
            writeFields(new JsonFields(writer));
            writer.WriteEndObject();
        }

        output.WriteByte((byte)'\n');
    }

    public void Text(string name, string value) => writer.WriteString(name, value);

    /// <summary>Null for what is unknown, and for the infinities that JSON cannot hold.</summary>
    public void Number(string name, double? number)
    {
        if (number is { } value && double.IsFinite(value))
        {
            writer.WriteNumber(name, value == 0 ? 0 : value);
        }
        else
        {
            writer.WriteNull(name);
        }
    }
}
