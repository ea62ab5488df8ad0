using Stockroute.Tables.Columns;
using Stockroute.Tables.Spellings;

namespace Stockroute.Tables.Rows;

/// <summary>Matches the current row of a source to a table's columns.</summary>
internal sealed class Header
{
    private readonly Table table;
    private readonly int row;
    private readonly List<Column> misspelt = [];

    public Header(IRowSource source, Table table)
    {
        this.table = table;
        row = source.Row;
        Titles = new string[source.CellCount];
        Columns = new Column?[source.CellCount];
        for (var i = 0; i < Titles.Length; i++)
        {
            Titles[i] = source.Cell(i).ToString();
        }

        IsUsable = MatchColumns();
    }

    public string[] Titles { get; }

    /// <summary>By position in the file; null for a column that is passed over.</summary>
    public Column?[] Columns { get; }

    /// <summary>False if reading the rows would only repeat a fault of the header.</summary>
    public bool IsUsable { get; }

    private static bool IsSynonym(string title, Column column) => Spellings.Titles.Match(title, column.Synonyms) is not null;

    private bool MatchColumns()
    {
        for (var i = 0; i < Titles.Length; i++)
        {
            var column = table.Titled(Titles[i]);
            if (column is null)
            {
                PassOver(Titles[i]);
            }
            else if (IsSynonym(Titles[i], column) && HasOwnTitle(column))
            {
                NoteIgnored(Titles[i]);
            }
            else if (table.Unknown.AreExpected && MostUsualTitle(column) is var usual && usual != Titles[i])
            {
                table.Findings.Notice(
                    table.File,
                    $"column {Spelling.Quote(usual)} is read as {column.Name}, and {Spelling.Quote(Titles[i])} is ignored"
                );
            }
            else if (column.IsPresent)
            {
                var first = Titles[Array.IndexOf(Columns, column)];
                var how = IsSynonym(first, column)
                    ? $", as {Spelling.Quote(first)} and {Spelling.Quote(Titles[i])}; rename one of them {column.Name}"
                    : "";
                Fault(column.Name, $"the header has this column twice{how}");
                Distrust(column);
            }
            else
            {
                column.IsPresent = true;
                column.Position = i;
                Columns[i] = column;
            }
        }

        var complete = true;
        foreach (var column in table.Columns)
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

        var isAnyKnown = Array.Exists(Columns, column => column is not null);
        if (complete && misspelt.Count == 0 && !isAnyKnown)
        {
            Fault(null, $"a row near the top must name the columns, which may be {string.Join(", ", KnownTitles())}");
        }

        return complete && isAnyKnown;
    }

    private void PassOver(string title)
    {
        if (title.Length == 0)
        {
            return;
        }

        // A unit may change what the numbers mean, as in "quantity (000s)", so it is not passed over.
        var unit = Spellings.Titles.UnitOf(title, out var name);
        bool IsThere(string column) => table.Unknown.AreExpected && Titles.Any(other => table.Titled(other)?.Name == column);
        if (Spelling.SlipOf(name.Trim(), KnownTitles()) is string meant && !IsThere(meant))
        {
            var advice = unit is null
                ? ""
                : " A title takes no unit but a currency: put a % sign or the full amount in each cell.";
            Fault(title, $"{table.Name} has no such column{Spelling.DidYouMean(meant)}{advice}");
            misspelt.Add(table.Find(meant)!);
            Distrust(misspelt[^1]);
        }
        else if (Spellings.Titles.Match(title, table.Unknown.Keys) is not null)
        {
            Fault(title, $"{table.Name} cannot vary by {title}; remove the column");
            table.IsIncomplete = true;
        }
        else if (
            PeriodColumn.LooksLikeOne(title)
            && DateSpelling.MonthOf(title.ToLowerInvariant()) == 0
            && Titles.Any(other => table.Titled(other) is not null)
        )
        {
            var reason = table.Time is null
                ? "cannot vary by period"
                : $"has a {table.Time.Name} column, so it cannot also have a column for each period";
            Fault(title, $"{table.Name} {reason}");
            table.IsIncomplete = true;
        }
        else if (table.Unknown.WarningOf(title) is string warning)
        {
            table.Findings.Warn(table.File, $"column {Spelling.Quote(title)} {warning}");
        }
        else
        {
            NoteIgnored(title);
        }
    }

    private string MostUsualTitle(Column column)
    {
        int RankOf(string title) => column.Synonyms.ToList().IndexOf(Spellings.Titles.Match(title, column.Synonyms) ?? "");
        return Titles.Where(title => table.Titled(title) == column).MinBy(RankOf)!;
    }

    private bool HasOwnTitle(Column column) => Titles.Any(title => table.Titled(title) == column && !IsSynonym(title, column));

    private void NoteIgnored(string title) =>
        table.Findings.Notice(table.File, $"column {Spelling.Quote(title)} is not part of the format and is ignored");

    private string[] KnownTitles() => [.. table.Columns.Select(column => column.Name)];

    private void Distrust(Column column)
    {
        column.IsDamaged = true;
        table.IsIncomplete |= column.IsKey;
    }

    private void Fault(string? column, string message) => table.Findings.Fault(table.File, row, column, message);
}
