namespace Stockroute.Cli.Output;

/// <summary>For pipes and files: no colour, and no wrapping.</summary>
internal sealed class PlainPrinter(TextWriter output) : IPrinter
{
    public void Heading(string text) => Line(text);

    public void Line(string text = "") => output.WriteLine(ControlCodes.Escape(text));

    public void Table(TextTable table)
    {
        var rows = table.Rows.Prepend(table.Header).Select(row => row.Select(ControlCodes.Escape).ToList()).ToList();
        var widths = table.Header.Select((_, column) => rows.Max(row => row[column].Length)).ToList();
        foreach (var row in rows)
        {
            output.WriteLine(string.Join("  ", row.Select(Pad)).TrimEnd());
        }

        string Pad(string cell, int column) =>
            column < table.NameColumns ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column]);
    }
}
