using System.Text.Json;
using Stockroute.Reports;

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

    public void Text(string name, string? value) => writer.WriteString(name, value);

    public void Texts(string name, IEnumerable<string> values) => List(name, values, writer.WriteStringValue);

    public void Numbers(string name, IEnumerable<double> values) =>
        List(name, values, value => writer.WriteNumberValue(value + 0.0));

    public void Objects<T>(string name, IEnumerable<T> items, Action<T> writeFields)
    {
        List(name, items, item =>
        {
            writer.WriteStartObject();
            writeFields(item);
            writer.WriteEndObject();
        });
    }

    public void Flag(string name, bool value) => writer.WriteBoolean(name, value);

    public void Fields(IEnumerable<Field> fields)
    {
        foreach (var field in fields)
        {
            switch (field)
            {
                case NumberField number:
                    Number(field.Name, number.Value);
                    break;
                case FlagField { Value: bool flag }:
                    Flag(field.Name, flag);
                    break;
                default:
                    Text(field.Name, (field as TextField)?.Value);
                    break;
            }
        }
    }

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

    private void List<T>(string name, IEnumerable<T> items, Action<T> write)
    {
        writer.WriteStartArray(name);
        foreach (var item in items)
        {
            write(item);
        }

        writer.WriteEndArray();
    }
}
