namespace Stockroute.Reports;

/// <summary>
/// A named figure or word of a result, which is a column in its table and a field in its JSON. Null is unknown.
/// </summary>
internal abstract record Field(string Name)
{
    public static Field Of(string name, double? number) => new NumberField(name, number);

    public static Field Of(string name, string? text) => new TextField(name, text);

    public static Field Of(string name, bool? flag) => new FlagField(name, flag);

    /// <summary>A table with a row for each list of fields; absent if there are none.</summary>
    public static ResultTable Table(string name, IEnumerable<IReadOnlyList<Field>>? rows)
    {
        bool hasRows = rows?.Any() == true;
        string[] header = [.. rows?.FirstOrDefault()?.Select(field => field.Name) ?? []];
        return ResultTable.Of(name, hasRows ? rows : null, header, WriteRow);
    }

    private static void WriteRow(ITableWriter table, IReadOnlyList<Field> row)
    {
        foreach (Field field in row)
        {
            switch (field)
            {
                case NumberField number:
                    table.Number(number.Value);
                    break;
                case FlagField { Value: bool flag }:
                    table.Text(flag ? "true" : "false");
                    break;
                default:
                    table.Text((field as TextField)?.Value);
                    break;
            }
        }
    }
}

internal sealed record NumberField(string Name, double? Value) : Field(Name);

internal sealed record TextField(string Name, string? Value) : Field(Name);

internal sealed record FlagField(string Name, bool? Value) : Field(Name);
