namespace Stockroute.Cases.Tables;

/// <summary>Matches the first row of a source to a table's columns.</summary>
internal sealed class Header
{
    // To pass over one of these would apply each row more widely than its author meant.
    private static readonly string[] Keys = ["site", "product", "period", "scenario"];

    private readonly Table table;
    private readonly int row;
    private readonly List<Column> misspelt = [];

    public Header(IRowSource source, Table table)
    {
        this.table = table;
        this.row = source.Row;
        Titles = new string[source.CellCount];
        Columns = new Column?[source.CellCount];
        for (var i = 0; i < Titles.Length; i++)
        {
            Titles[i] = source.Cell(i).ToString();
        }

        IsUsable = HasCommas() && MatchColumns();
    }

    public string[] Titles { get; }

    /// <summary>By position in the file; null for a column that is passed over.</summary>
    public Column?[] Columns { get; }

    /// <summary>False if reading the rows would only repeat a fault of the header.</summary>
    public bool IsUsable { get; }

    private bool HasCommas()
    {
        if (Titles.Length > 1 || !(Titles[0].Contains(';') || Titles[0].Contains('\t')))
        {
            return true;
        }

        Fault(null, $"columns must be separated by commas, not {(Titles[0].Contains(';') ? "semicolons" : "tabs")}");
        return false;
    }

    private bool MatchColumns()
    {
        for (var i = 0; i < Titles.Length; i++)
        {
            var column = this.table.Find(Titles[i]);
            if (column is null)
            {
                PassOver(Titles[i]);
            }
            else if (column.IsPresent)
            {
                Fault(column.Name, "the header has this column twice");
                Distrust(column);
            }
            else
            {
                column.IsPresent = true;
                Columns[i] = column;
            }
        }

        var complete = true;
        foreach (var column in this.table.Columns)
        {
            if (column.Need != Need.Optional && !column.IsPresent)
            {
                complete = false;
                if (!misspelt.Contains(column))
                {
                    Fault(column.Name, "the header lacks this required column");
                }
            }
        }

        if (complete && misspelt.Count == 0 && Array.TrueForAll(Columns, column => column is null))
        {
            Fault(null, $"the first row must name the columns, which may be {string.Join(", ", KnownTitles())}");
            return false;
        }

        return complete;
    }

    private void PassOver(string title)
    {
        if (title.Length == 0)
        {
            return;
        }

        if (Spelling.SlipOf(title, KnownTitles()) is string meant)
        {
            Fault(title, $"{this.table.Name} has no such column{Spelling.DidYouMean(meant)}");
            misspelt.Add(this.table.Find(meant)!);
            Distrust(misspelt[^1]);
        }
        else if (Array.IndexOf(Keys, title.ToLowerInvariant()) >= 0)
        {
            Fault(title, $"{this.table.Name} cannot vary by {title}; remove the column");
            this.table.IsIncomplete = true;
        }
        else
        {
            this.table.Findings.Notice(this.table.File, $"column {Spelling.Quote(title)} is not part of the format and is ignored");
        }
    }

    private string[] KnownTitles() => [.. this.table.Columns.Select(column => column.Name)];

    private void Distrust(Column column)
    {
        column.IsDamaged = true;
        this.table.IsIncomplete |= column.IsKey;
    }

    private void Fault(string? column, string message) => this.table.Findings.Fault(this.table.File, this.row, column, message);
}
