namespace Stockroute.Tables.Rows;

internal enum CellKind
{
    Text,

    /// <summary>A workbook's own number, given in the invariant spelling.</summary>
    Number,

    /// <summary>The text says which error it is, and where.</summary>
    Error,
}

/// <summary>A grid of text, read a row at a time. It knows a file format and nothing of what the cells mean.</summary>
internal interface IRowSource : IDisposable
{
    /// <summary>A guess at the number of rows, by which columns are sized.</summary>
    int ExpectedRows { get; }

    /// <summary>The current row's number as a spreadsheet shows it.</summary>
    int Row { get; }

    int CellCount { get; }

    /// <summary>Set if the current row could not be split into cells or decoded.</summary>
    RowProblem? Problem { get; }

    /// <summary>Without surrounding spaces; valid until the next row is read.</summary>
    ReadOnlySpan<char> Cell(int position);

    /// <summary>Whether its cells have kinds, and its rows end at their last value.</summary>
    bool IsSheet => false;

    CellKind KindOf(int position) => CellKind.Text;

    /// <summary>What the file calls the cell's column, if that is not what the header says.</summary>
    string? TitleOf(int position) => null;

    /// <summary>Moves to the next row that is not blank.</summary>
    bool Next();
}

/// <summary>Why a row is unreadable, and in which cell. Nothing after such a row is read.</summary>
internal sealed record RowProblem(int Cell, string Message);
