using Stockroute.Cases.Draws;
using Stockroute.Cases.Format;
using Stockroute.Cases.Reading;
using Stockroute.Tables.Spellings;

namespace Stockroute.Cases.Export;

/// <summary>
/// Writes a case's draws out as scenarios. Rows keep their keys, and so their precedence; a distribution gives way to a
/// row for each draw with every key filled, which beats whatever the distribution beat.
/// </summary>
internal sealed class SampledExport
{
    private readonly CaseFile file;
    private readonly PeriodCalendar? calendar;

    /// <summary>By period, scenario and draw.</summary>
    private readonly string[][][] names;
    private readonly ILookup<string, string> namesOf;

    private SampledExport(CaseFile file, PeriodCalendar? calendar)
    {
        this.calendar = calendar;
        this.file = file;
        string mark = "#";
        IEnumerable<Scenario> scenarios = Case.Periods.SelectMany(period => period.Scenarios);
        while (scenarios.Any(scenario => scenario.Name.Contains(mark, StringComparison.Ordinal)))
        {
            mark += "#";
        }

        names = [.. Enumerable.Range(0, Case.Periods.Count).Select(period => NamesIn(period, mark))];
        var pairs =
            from period in Enumerable.Range(0, names.Length)
            from scenario in Case.Periods[period].Scenarios.Index()
            from name in names[period][scenario.Index]
            select KeyValuePair.Create(scenario.Item.Name, name);
        namesOf = pairs.Distinct().ToLookup(pair => pair.Key, pair => pair.Value);
    }

    private Case Case => file.Case;

    public static IReadOnlyList<CaseSheet> Of(CaseSource source)
    {
        IReadOnlyList<CaseSheet> sheets = CaseExport.Of(source);
        if (!source.File.HasDistributions)
        {
            return sheets;
        }

        if (source.File.Basis.Forecasts?.Any(demand => demand.IsForMarketSize || demand.Deviation == 0) == true)
        {
            string message = "--sampled cannot write out a forecast of a market_size, or of no demand; convert without it";
            throw new InvalidCaseException([new Fault(source.Tables.Demand.File, null, null, message)]);
        }

        var export = new SampledExport(source.File, source.Settings.Settings.Calendar);
        IEnumerable<CaseSheet> kept = sheets.Where(sheet => sheet.Name != "scenarios");
        return [.. kept.Select(sheet => MayBeRandom(sheet) ? export.Expand(sheet) : sheet), export.Scenarios()];
    }

    private static bool MayBeRandom(CaseSheet sheet) =>
        CaseFormat.ByScenario.Numbers.Any(column => column.MayBeRandom && column.Table.Name == sheet.Name);

    /// <summary>By scenario and draw.</summary>
    private string[][] NamesIn(int period, string mark)
    {
        bool isRandom = file.Outlines[period].Any(outline => outline.IsRandom);
        return [.. Case.Periods[period].Scenarios.Select(scenario => isRandom ? DrawNames(scenario) : [scenario.Name])];

        string[] DrawNames(Scenario scenario)
        {
            string stem = scenario.Name == "" ? "draw" : scenario.Name;
            return [.. scenario.Draws.Select((_, draw) => $"{stem} {mark}{draw + 1}")];
        }
    }

    private CaseCell PeriodCell(int period) => CaseExport.PeriodCell(period, period, calendar);

    private CaseSheet Expand(CaseSheet sheet)
    {
        string[] keys =
        [
            .. CaseFormat.Find(sheet.Name)!.Columns.Where(column => column is not NumberDefinition).Select(key => key.Name),
        ];
        string[] columns = [.. keys.Union(sheet.Columns).Where(column => column != CaseFormat.Deviation.Name)];
        int[] from = Array.ConvertAll(columns, column => Array.IndexOf(sheet.Columns, column));
        int scenario = keys.Length - 1;

        // The only text among the values is a distribution.
        CaseCell[] WithoutDistributions(CaseCell[] row) =>
            [.. from.Select((cell, at) => cell < 0 || (at > scenario && row[cell].Text is not null) ? default : row[cell])];

        CaseCell[] InScenario(CaseCell[] row, string name) => [.. row[..scenario], new(name), .. row[(scenario + 1)..]];

        IEnumerable<CaseCell[]> ForEachDraw(CaseCell[] row) =>
            row[scenario].Text is string name ? namesOf[name].Select(draw => InScenario(row, draw)) : [row];

        IEnumerable<CaseCell[]> own = sheet
            .Rows.Select(WithoutDistributions)
            .SelectMany(ForEachDraw)
            .Where(row => !row.All(cell => cell.IsEmpty));
        return new CaseSheet(sheet.Name, columns, own.Concat(Draws(sheet.Name, columns)));
    }

    private IEnumerable<CaseCell[]> Draws(string table, string[] columns) =>
        from period in Enumerable.Range(0, names.Length)
        from scenario in Enumerable.Range(0, names[period].Length)
        from draw in Enumerable.Range(0, names[period][scenario].Length)
        let outline = file.Outlines[period][scenario]
        from random in outline.RandomColumns
        where random.Table.Name == table
        let drawn = Case.Periods[period].Scenarios[scenario].Draws[draw][random]
        let namesProduct = (outline[random].Width > 1 || Case.Products.Count == 1) && !random.IsByPlace
        from cell in outline[random].RandomCells
        select Row(columns, cell, namesProduct, period, names[period][scenario][draw], drawn[cell.Place, cell.Product]);

    private CaseCell[] Row(string[] columns, RandomCell cell, bool namesProduct, int period, string scenario, double value)
    {
        CaseCell CellIn(string column) =>
            column switch
            {
                "site" => new CaseCell(Case.Sites[cell.Place].Name),
                "from" => new CaseCell(Case.Sites[Case.Lanes[cell.Place].From].Name),
                "to" => new CaseCell(Case.Sites[Case.Lanes[cell.Place].To].Name),
                "product" when namesProduct => new CaseCell(Case.Products[cell.Product].Name),
                "period" => PeriodCell(period),
                "scenario" => new CaseCell(scenario),
                _ => column == cell.Column ? new CaseCell(Number: value) : default,
            };

        return Array.ConvertAll(columns, CellIn);
    }

    private CaseSheet Scenarios() =>
        new(
            "scenarios",
            ["period", "scenario", "after", "probability"],
            Enumerable.Range(0, names.Length).SelectMany(ScenariosOf)
        );

    private IEnumerable<CaseCell[]> ScenariosOf(int period)
    {
        IReadOnlyList<IReadOnlyList<double>> rows = Case.Periods[period].Probabilities;
        bool isIndependent = rows.All(row => row.SequenceEqual(rows[0]));
        return from before in Enumerable.Range(0, isIndependent ? 1 : rows.Count)
            from after in isIndependent ? [null] : (string?[])names[period - 1][before]
            from scenario in Enumerable.Range(0, names[period].Length)
            from name in names[period][scenario]
            where name != "" && rows[before][scenario] > 0
            select new[]
            {
                PeriodCell(period),
                new(name),
                new(after),
                new(Number: rows[before][scenario] / names[period][scenario].Length),
            };
    }
}
