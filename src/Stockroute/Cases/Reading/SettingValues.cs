using Stockroute.Tables.Columns;
using Stockroute.Tables.Spellings;

namespace Stockroute.Cases.Reading;

/// <summary>The values of the settings, kept as text until each row's setting says what kind of value it is.</summary>
internal sealed class SettingValues() : Column("value", Need.Header)
{
    private SettingCell[] entries = [];

    public string this[int row] => entries[row].Text;

    public override void Resize(int rows) => Array.Resize(ref entries, rows);

    public override bool TryRead(ReadOnlySpan<char> text, int row)
    {
        entries[row] = new SettingCell(text.ToString(), Dialect.Row, Dialect.IsExact);
        return true;
    }

    public override string Objection(ReadOnlySpan<char> text) => "";

    public double? NumberAt(int row) => At(row).TryNumber(this[row], Name, out double number) ? number : null;

    public Days? DateAt(int row, bool byMonth) => At(row).Date(this[row], Name, byMonth);

    private Dialect At(int row)
    {
        Dialect.Row = entries[row].Row;
        Dialect.IsExact = entries[row].IsExact;
        return Dialect;
    }

    private readonly record struct SettingCell(string Text, int Row, bool IsExact);
}
