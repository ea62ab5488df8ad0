using Stockroute.Tables.Spellings;

namespace Stockroute.Tables.Columns;

/// <summary>The columns that a table may have and, once it is read, their cells.</summary>
internal sealed class Table(string name, Findings findings, Column[] columns, UnknownTitles unknown)
{
    private int[] rowNumbers = [];
    private HashSet<string>? reported;

    public string Name { get; } = name;

    /// <summary>What messages call the table.</summary>
    public string File { get; set; } = name;

    public IReadOnlyList<Column> Columns => columns;

    public UnknownTitles Unknown => unknown;

    public WideMeasure? WideMeasure { get; init; }

    public Column? Time => Array.Find(columns, column => column.IsTime);

    /// <summary>Whether the file had a column for each period.</summary>
    public bool IsWide { get; set; }

    public Findings Findings { get; private set; } = findings;

    /// <summary>How the file was read, in words; null if the source has no such table.</summary>
    public string? Reading { get; set; }

    public int Count { get; private set; }

    /// <summary>Rows that are valid, but for other periods than those wanted.</summary>
    public int LeftOut { get; set; }

    public int Capacity => rowNumbers.Length;

    /// <summary>Rows or keys were lost to a reported fault, so nothing can be concluded from what the table lacks.</summary>
    public bool IsIncomplete { get; set; }

    public NameColumn Names(string column) => (NameColumn)Find(column)!;

    public NumberColumn Numbers(string column) => (NumberColumn)Find(column)!;

    public Column? Find(string column)
    {
        foreach (var candidate in columns)
        {
            if (candidate.Name == column)
            {
                return candidate;
            }
        }

        return null;
    }

    /// <summary>The column that a title in a file names. A currency in brackets does not count.</summary>
    public Column? Titled(string title)
    {
        string name = Titles.UnitOf(title, out string rest) is string unit && NumberSpelling.IsCurrency(unit) ? rest : title;
        return Titles.Match(name, columns.Select(column => column.Name)) is string known
            ? Find(known)
            : Array.Find(columns, column => Titles.Match(name, column.Synonyms) is not null);
    }

    /// <summary>Empties the table, to be read with other findings.</summary>
    public void Reset(Findings next)
    {
        Findings = next;
        Count = 0;
        LeftOut = 0;
        IsIncomplete = false;
        reported = null;
        Array.ForEach(columns, column => column.Reset());
    }

    /// <summary>The number that a spreadsheet shows for the row at this position.</summary>
    public int RowNumber(int row) => rowNumbers[row];

    public bool IsSound(Column column) => !IsIncomplete && !column.IsDamaged;

    public void Resize(int rows)
    {
        Array.Resize(ref rowNumbers, rows);
        foreach (var column in columns)
        {
            if (column.IsPresent)
            {
                column.Resize(rows);
            }
        }
    }

    /// <summary>Keeps the cells that were just read into position <see cref="Count"/>.</summary>
    public void Keep(int rowNumber) => rowNumbers[Count++] = rowNumber;

    /// <summary>Reports a cell once, however many lookups meet it.</summary>
    public void Fault(int row, Column column, string message)
    {
        if ((reported ??= []).Add($"{row} {column.Name}"))
        {
            Findings.Fault(File, RowNumber(row), column.Name, message);
        }
    }
}
