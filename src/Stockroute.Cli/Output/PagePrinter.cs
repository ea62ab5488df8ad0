using Stockroute.Reports.Html;

namespace Stockroute.Cli.Output;

/// <summary>Puts a view in a page, under its chart, so that the page says what the terminal does.</summary>
internal sealed class PagePrinter : IPrinter
{
    private readonly List<Markup> parts = [];
    private string? title;

    public static void Write(Stream stream, string caseName, IView view, Chart chart)
    {
        var printer = new PagePrinter();
        view.Print(printer);
        var page = new Page(caseName, printer.title ?? "");
        page.Add($"<section>{page.Draw(chart)}{Markup.Join(printer.parts)}</section>");
        page.Write(stream);
    }

    public void Heading(string text)
    {
        parts.Add(title is null ? default : Markup.Of($"<h3>{text}</h3>"));
        title ??= text;
    }

    public void Line(string text = "") => parts.Add(text == "" ? default : Markup.Of($"<p>{text}</p>"));

    public void Table(TextTable table)
    {
        var rows = table.Rows.Select(row => row.Select(cell => cell.Replace("+-", "±", StringComparison.Ordinal)).ToArray());
        parts.Add(Page.Table("Figures", table.Header, table.NameColumns, rows));
    }
}
