using System.Globalization;
using System.Text;

namespace Stockroute.Tests.Solving.Support;

/// <summary>
/// The text of one table, written row by row. A null cell is empty, and so are those that a row leaves off its end.
/// </summary>
internal sealed class CsvTable(string name, string header)
{
    private readonly StringBuilder text = new(header + "\n");
    private readonly int columns = header.Split(',').Length;

    public string Name => name;

    public string Text => text.ToString();

    public void Add(params object?[] cells)
    {
        var quoted = Enumerable
            .Range(0, columns)
            .Select(column => $"\"{Convert.ToString(cells.ElementAtOrDefault(column), CultureInfo.InvariantCulture)}\"");
        text.AppendJoin(',', quoted).Append('\n');
    }
}
