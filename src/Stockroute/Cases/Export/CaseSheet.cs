namespace Stockroute.Cases.Export;

/// <summary>A cell of a case that is being written: one of the three, or empty.</summary>
internal readonly record struct CaseCell(string? Text = null, double? Number = null, DateOnly? Date = null)
{
    public bool IsEmpty => this == default;
}

/// <summary>A table of a case in its plainest spelling. Its rows may be gone through more than once.</summary>
internal sealed record CaseSheet(string Name, string[] Columns, IEnumerable<CaseCell[]> Rows);
