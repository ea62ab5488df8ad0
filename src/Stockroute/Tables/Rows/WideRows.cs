using Stockroute.Tables.Columns;
using Stockroute.Tables.Spellings;

namespace Stockroute.Tables.Rows;

/// <summary>Gives a table with a column for each period as the long one it stands for: a row for each filled cell.</summary>
internal sealed class WideRows : IRowSource
{
    /// <summary>In place of a column of the source.</summary>
    private const int Nothing = -1;

    private readonly IRowSource source;
    private readonly Table table;
    private readonly string[] titles;
    private readonly string?[] names;
    private readonly string[] periods;
    private readonly List<PeriodTitle> slots;
    private readonly int measure;
    private readonly int[] kept;
    private readonly int[] timeless;

    /// <summary>The long header: the kept columns, the period, and the columns that the slots may fill.</summary>
    private readonly List<string> header;
    private readonly Queue<int[]> waiting = new();
    private int[]? current;

    private WideRows(IRowSource source, Table table, string[] titles, List<PeriodTitle> slots)
    {
        this.source = source;
        this.table = table;
        this.titles = titles;
        this.slots = slots;
        names = Array.ConvertAll(titles, title => table.Titled(title)?.Name);
        periods = [.. titles.Select(_ => "")];
        slots.ForEach(slot => periods[slot.Cell] = slot.Period);
        timeless =
        [
            .. table.Columns.Where(column => column.IsTimeless && HasColumn(column.Name)).Select(column => CellOf(column.Name)),
        ];
        measure = Array.FindIndex(titles, IsMeasure);
        kept =
        [
            .. Enumerable.Range(0, titles.Length).Where(cell => cell != measure && titles[cell] != "" && periods[cell] == ""),
        ];
        IEnumerable<string> filled =
            measure >= 0
                ? table.Columns.OfType<NumberColumn>().Select(column => column.Name)
                : slots.SelectMany(slot => slot.Column is null ? Usual() : [slot.Column]);
        header =
        [
            .. kept.Select(cell => titles[cell]),
            table.Time!.Name,
            .. filled.Distinct().Where(name => CellOf(name) == Nothing),
        ];
    }

    public int ExpectedRows => (int)Math.Min((long)source.ExpectedRows * slots.Count, int.MaxValue);

    public int Row => source.Row;

    public int CellCount => header.Count;

    public RowProblem? Problem => source.Problem is { } problem ? problem with { Cell = int.MaxValue } : null;

    public bool IsSheet => source.IsSheet;

    /// <summary>The source itself, at its header, unless that has columns for periods.</summary>
    public static IRowSource Of(IRowSource source, Table table)
    {
        string[] titles = [.. Enumerable.Range(0, source.CellCount).Select(cell => source.Cell(cell).ToString())];
        if (table.Time is null || titles.Any(title => table.Titled(title) is { IsTime: true }))
        {
            return source;
        }

        List<PeriodTitle> slots = [.. titles.Select((title, cell) => SlotOf(table, title, cell)).OfType<PeriodTitle>()];

        // Without any title that we know, the row is more likely data whose header is missing.
        bool isHeader =
            slots.Count == titles.Count(title => title != "")
            || titles.Any(title => IsMeasure(title) || table.Titled(title) is not null);
        return slots.Count == 0 || !isHeader ? source : new WideRows(source, table, titles, slots);
    }

    /// <summary>Whether a title is that of the column which says what each row's numbers are.</summary>
    public static bool IsMeasure(string title) => Titles.Fold(title) is "measure" or "field" or "column";

    public ReadOnlySpan<char> Cell(int position) =>
        current is null ? header[position]
        : current[position] == Nothing ? default
        : position == kept.Length ? periods[current[position]]
        : Own(current[position]);

    public CellKind KindOf(int position) =>
        position != kept.Length && current![position] is not Nothing and int cell && cell < source.CellCount
            ? source.KindOf(cell)
            : CellKind.Text;

    public string? TitleOf(int position) =>
        current![position] is not Nothing and int cell && periods[cell] != "" ? titles[cell] : null;

    public bool Next()
    {
        while (waiting.Count == 0 && source.Next())
        {
            if (source.Problem is not null)
            {
                return true;
            }

            Expand();
        }

        return waiting.TryDequeue(out current);
    }

    public void Dispose() => source.Dispose();

    /// <summary>A title is a period alone, or a column's name and then a period.</summary>
    private static PeriodTitle? SlotOf(Table table, string title, int cell)
    {
        if (table.Titled(title) is not null)
        {
            return null;
        }

        for (int cut = 1; cut < Math.Min(title.Length, 30); cut++)
        {
            if (
                title[cut] is ' ' or '_'
                && table.Titled(title[..cut]) is NumberColumn column
                && PeriodColumn.LooksLikeOne(title[(cut + 1)..])
            )
            {
                return new PeriodTitle(cell, title[(cut + 1)..].Trim(), column.Name);
            }
        }

        return PeriodColumn.LooksLikeOne(title) ? new PeriodTitle(cell, title, null) : null;
    }

    private ReadOnlySpan<char> Own(int cell) => cell != Nothing && cell < source.CellCount ? source.Cell(cell) : default;

    private int CellOf(string column) => Array.IndexOf(names, column);

    /// <summary>What a period's cell can hold when nothing names its column.</summary>
    private string[] Usual() => table.WideMeasure?.Candidates(HasColumn) ?? [];

    private bool HasColumn(string column) => CellOf(column) != Nothing;

    private string? ColumnOfRow()
    {
        if (!Own(measure).IsEmpty)
        {
            string text = Own(measure).ToString();
            string[] known = [.. table.Columns.OfType<NumberColumn>().Select(column => column.Name)];
            if (Titles.Match(text, known) is string named)
            {
                return named;
            }

            string advice = Spelling.Advice(text, known);
            return Refuse(titles[measure], $"{Spelling.Quote(text)} is not a column of {table.Name}{advice}");
        }

        if (table.WideMeasure?.ColumnOf(HasColumn, name => !Own(CellOf(name)).IsEmpty) is string implied)
        {
            return implied;
        }

        string example = table.Columns.OfType<NumberColumn>().First(column => column.IsMeasure).Name;
        return Refuse(
            null,
            $"nothing says what this row's numbers by period are; add a column 'measure' that names it, such as {example}"
        );
    }

    private string? Refuse(string? column, string message)
    {
        table.Findings.Fault(table.File, source.Row, column, message);
        table.IsIncomplete = true;
        return null;
    }

    private void Expand()
    {
        int stray = Enumerable
            .Range(0, source.CellCount)
            .FirstOrDefault(cell => (cell >= titles.Length || titles[cell] == "") && !Own(cell).IsEmpty, Nothing);
        if (stray != Nothing)
        {
            Refuse(null, $"{Spelling.Quote(Own(stray))} stands in column {stray + 1}, which has no name");
            return;
        }

        int[] general = [.. kept, .. Enumerable.Repeat(Nothing, header.Count - kept.Length)];
        List<PeriodTitle> filled = slots.FindAll(slot => !Own(slot.Cell).IsEmpty);
        string? own = filled.Exists(slot => slot.Column is null) ? ColumnOfRow() : "";

        // What holds in every period needs a row that names none.
        if (filled.Count == 0)
        {
            waiting.Enqueue(general);
        }
        else if (timeless.Any(cell => !Own(cell).IsEmpty))
        {
            waiting.Enqueue(Array.ConvertAll(general, cell => timeless.Contains(cell) || IsKey(cell) ? cell : Nothing));
        }

        // The cells of one period make one row. Only a second cell for the same column needs another.
        var byPeriod = new Dictionary<string, int[]>();
        foreach (PeriodTitle slot in own is null ? [] : filled)
        {
            string column = slot.Column ?? own!;
            int position = CellOf(column) == Nothing ? header.LastIndexOf(column) : Array.IndexOf(kept, CellOf(column));
            if (!byPeriod.TryGetValue(slot.Period, out int[]? row) || row[position] != general[position])
            {
                row = byPeriod[slot.Period] = Array.ConvertAll(general, cell => timeless.Contains(cell) ? Nothing : cell);
                row[kept.Length] = slot.Cell;
                waiting.Enqueue(row);
            }

            row[position] = slot.Cell;
        }
    }

    private bool IsKey(int cell) => cell != Nothing && names[cell] is string name && table.Find(name)!.IsKey;

    /// <summary>A column of the source that is for one period, and the table's column that its title names, if it does.</summary>
    private sealed record PeriodTitle(int Cell, string Period, string? Column);
}
