using System.Runtime.CompilerServices;
using Stockroute.Tables.Spellings;

namespace Stockroute.Tables.Columns;

/// <summary>Text, stored as each name's number in a list that several columns may share.</summary>
internal sealed class NameColumn(string name, Names names, Need need = Need.Optional) : Column(name, need)
{
    private int[] ids = [];

    public Names Names { get; } = names;

    /// <summary>By row, and possibly longer than the table; empty if the column is left out.</summary>
    public int[] Ids => ids;

    public int this[int row] => ids.Length == 0 ? Names.None : ids[row];

    public string TextAt(int row) => this[row] == Names.None ? "" : Names[this[row]];

    public override void Resize(int rows) => Array.Resize(ref ids, rows);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool TryRead(ReadOnlySpan<char> text, int row)
    {
        // We put this apostrophe before names that a spreadsheet would run, so our own files must read back.
        text = text is ['\'', '=' or '+' or '-' or '@', ..] ? text[1..] : text;

        // Exports write ="007" to keep a spreadsheet from dropping the zeros.
        text = text is ['=', '"', _, .., '"'] ? text[2..^1] : text;
        ids[row] = text.IsEmpty ? Names.None : Names.IdOf(text, near: row == 0 ? 0 : ids[row - 1]);
        return text.IsEmpty || ids[row] != Names.None;
    }

    public override string Objection(ReadOnlySpan<char> text)
    {
        var advice = Spelling.Advice(text.ToString(), Names.All);
        var unseen = string.Concat(text, advice).AsSpan().ContainsAnyInRange('\u0300', '\u036F')
            ? " Names that look alike can differ in how their accents are stored: copy the name from one cell to the other."
            : "";
        return $"{Spelling.Quote(text)} is not {Names.Expected}{advice}{unseen}";
    }
}
