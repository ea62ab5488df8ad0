using Spectre.Console;

namespace Stockroute.Cli.Output;

/// <summary>The only user of Spectre, which is slow to load. It passes Text, since Spectre reads strings as markup.</summary>
internal sealed class TerminalPrinter(IAnsiConsole console) : IPrinter
{
    private static readonly Style Bold = new(decoration: Decoration.Bold);
    private static readonly Style Accent = new(Color.Teal);

    public static IPrinter ForStandardOutput() => new TerminalPrinter(AnsiConsole.Console);

    public void Heading(string text)
    {
        console.Write(Literal(text, Bold));
        console.WriteLine();
    }

    public void Line(string text = "")
    {
        console.Write(Literal(text, Style.Plain));
        console.WriteLine();
    }

    public void Table(TextTable table)
    {
        var grid = new Grid();
        for (var column = 0; column < table.Header.Count; column++)
        {
            grid.AddColumn(column < table.NameColumns ? new GridColumn() : new GridColumn().RightAligned());
        }

        grid.AddRow([.. table.Header.Select(title => Literal(title, Accent))]);
        foreach (var row in table.Rows)
        {
            grid.AddRow([.. row.Select(cell => Literal(cell, Style.Plain))]);
        }

        console.Write(grid);
    }

    private static Text Literal(string text, Style style) => new(ControlCodes.Escape(text), style);
}
