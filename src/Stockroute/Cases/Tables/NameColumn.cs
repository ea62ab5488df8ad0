using System.Runtime.CompilerServices;

namespace Stockroute.Cases.Tables;

/// <summary>Text, stored as each name's number in a list that several columns may share.</summary>
internal sealed class NameColumn(string name, Names names, Need need = Need.Optional) : Column(name, need)
{
    private int[] _ids = [];
    private HashSet<string>? _unknown;

    public Names Names { get; } = names;

    /// <summary>By row, and possibly longer than the table; empty if the column is left out.</summary>
    public int[] Ids => _ids;

    public int this[int row] => _ids.Length == 0 ? Names.None : _ids[row];

    public string TextAt(int row) => this[row] == Names.None ? "" : Names[this[row]];

    public override void Resize(int rows) => Array.Resize(ref _ids, rows);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool TryRead(ReadOnlySpan<char> text, int row)
    {
        _ids[row] = text.IsEmpty ? Names.None : Names.IdOf(text, near: row == 0 ? 0 : _ids[row - 1]);
        return text.IsEmpty || _ids[row] != Names.None;
    }

    public override bool IsNewMistake(ReadOnlySpan<char> text) => (_unknown ??= []).Add(text.ToString());

    public override string Objection(ReadOnlySpan<char> text) =>
        $"{Spelling.Quote(text)} is not {Names.Expected}{Spelling.Advice(text.ToString(), Names.All)}";
}
