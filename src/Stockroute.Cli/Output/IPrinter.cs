namespace Stockroute.Cli.Output;

/// <summary>Lays out results for a person. Every string is text: none is read as markup or passed on as a control code.</summary>
internal interface IPrinter
{
    void Heading(string text);

    void Line(string text = "");

    void Table(TextTable table);
}

/// <param name="Header">The columns' titles.</param>
/// <param name="NameColumns">This many columns hold names and align left; the rest hold figures and align right.</param>
/// <param name="Rows">Each as long as the header.</param>
internal sealed record TextTable(IReadOnlyList<string> Header, int NameColumns, IReadOnlyList<IReadOnlyList<string>> Rows);
