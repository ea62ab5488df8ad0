namespace Stockroute.Tables.Columns;

/// <summary>What the numbers are in a table that has a column for each period, when nothing in the file names them.</summary>
internal class WideMeasure(string column)
{
    /// <summary>The columns that they may be for, given which others the file has.</summary>
    public virtual string[] Candidates(Func<string, bool> hasColumn) => [column];

    /// <summary>That of one row; null if the row leaves it in doubt.</summary>
    public virtual string? ColumnOf(Func<string, bool> hasColumn, Func<string, bool> isFilled) => column;
}
