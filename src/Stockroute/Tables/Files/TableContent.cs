using Stockroute.Tables.Columns;
using Stockroute.Tables.Rows;
using Stockroute.Tables.Spellings;

namespace Stockroute.Tables.Files;

/// <summary>One way in which a file's cells may be laid out, and how to read them so.</summary>
internal sealed record Layout(Separator Separator, string Description, Func<IRowSource> Open);

/// <summary>A file or a sheet that holds one table. Of its possible layouts, the header shows which it has.</summary>
/// <param name="File">What messages call it.</param>
/// <param name="Layouts">Of two that fit equally, the first counts. It may throw <see cref="UnreadableFileException"/>.</param>
internal sealed record TableContent(string File, Func<IReadOnlyList<Layout>> Layouts)
{
    public void Fill(Table table, Dialects dialects)
    {
        table.File = File;
        try
        {
            Read(table, dialects);
        }
        catch (Exception failure) when (UnreadableFileException.ReasonOf(failure) is string reason)
        {
            table.Findings.Fault(File, null, null, reason);
            table.IsIncomplete = true;
        }
    }

    private static HeaderSearch Search(Layout layout, Table table)
    {
        using IRowSource rows = layout.Open();
        return HeaderSearch.In(rows, table);
    }

    private void Read(Table table, Dialects dialects)
    {
        IReadOnlyList<Layout> layouts = Layouts();
        HeaderSearch[] searches = [.. layouts.Select(layout => Search(layout, table))];
        int best = Array.IndexOf(searches, searches.MaxBy(search => search.Score));
        if (searches[best].Row == 0)
        {
            table.Reading = "empty";
            table.Findings.Notice(File, "this is empty, and is ignored");
            return;
        }

        using IRowSource source = layouts[best].Open();
        while (source.Next() && source.Row < searches[best].Row)
        {
            var cells = Enumerable.Range(0, source.CellCount).Select(cell => source.Cell(cell).ToString());
            string text = cells.FirstOrDefault(cell => cell != "", "");
            table.Findings.Notice(File, $"row {source.Row}, {Spelling.Quote(text)}, is above the header and is ignored");
        }

        IRowSource rows = source.Problem is null ? WideRows.Of(source, table) : source;
        table.IsWide = rows is WideRows;
        table.Reading = layouts[best].Description + (table.IsWide ? ", a column for each period" : "");
        new TableReader(rows, table, dialects.For(File, layouts[best].Separator)).Read();
        if (source is SheetRows { Skipped: [string first, .. var others] })
        {
            table.Findings.Notice(File, others.Count == 0 ? first : $"{first}; so are {others.Count} more such rows");
        }
    }
}
