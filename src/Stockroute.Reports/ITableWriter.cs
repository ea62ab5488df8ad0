namespace Stockroute.Reports;

/// <summary>Takes a table a cell at a time, whatever file it goes to. Text always stays text.</summary>
internal interface ITableWriter
{
    void Header(params ReadOnlySpan<string> columns);

    void Text(string? text);

    /// <summary>What is unknown leaves the cell empty.</summary>
    void Number(double? number);

    /// <summary>Counted from 1.</summary>
    void Period(int? period);

    void Date(DateOnly? date);

    void EndRow();
}

/// <summary>A table of results. It has no writer when this run has nothing to put in it.</summary>
internal sealed record ResultTable(string Name, Action<ITableWriter>? Write)
{
    /// <summary>The function writes one item's cells.</summary>
    public static ResultTable Of<T>(string name, IEnumerable<T>? items, string[] header, Action<ITableWriter, T> writeRow)
    {
        if (items is null)
        {
            return new ResultTable(name, Write: null);
        }

        return new ResultTable(name, table =>
        {
            table.Header(header);
            foreach (T item in items)
            {
                writeRow(table, item);
                table.EndRow();
            }
        });
    }
}
