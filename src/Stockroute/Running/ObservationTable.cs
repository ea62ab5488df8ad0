using Stockroute.Cases;
using Stockroute.Cases.Format;
using Stockroute.Model;
using Stockroute.Tables;
using Stockroute.Tables.Columns;
using Stockroute.Tables.Files;

namespace Stockroute.Running;

/// <summary>How a period turned out, and the outcome of the case that is most like it.</summary>
internal sealed record RealizedPeriod(Conditions Conditions, int Outcome);

/// <summary>Reads what was really seen: one period of it for a decision, or whole histories to replay.</summary>
internal sealed class ObservationTable
{
    private readonly CaseModel model;
    private readonly NameColumn path = new("path", new Names()) { IsKey = true };

    /// <summary>Without a file, nothing was observed.</summary>
    public ObservationTable(TableFile? file, CaseModel model, Findings findings)
    {
        this.model = model;
        Keys = new KeyColumns(model);
        Site = Keys.Site("site");
        From = Keys.Site("from");
        To = Keys.Site("to");
        IEnumerable<NumberColumn> values = NearestOutcome.Observable.DistinctBy(column => column.Name).Select(ColumnOf);
        Column[] columns = [path, Keys.Period, Keys.Scenario, Keys.Draw, Site, From, To, Keys.Product, .. values];
        Table = new Table("observed", findings, columns, UnmodelledColumns.Titles);
        file?.Fill(Table).ThrowIfAny();
    }

    public Table Table { get; }

    public KeyColumns Keys { get; }

    public NameColumn Site { get; }

    public NameColumn From { get; }

    public NameColumn To { get; }

    /// <summary>Rows for other periods are passed over, so one file can grow through a season.</summary>
    /// <exception cref="InvalidCaseException">The file has faults.</exception>
    public RealizedPeriod Today(int period, IReadOnlyList<int> history)
    {
        if (path.Names.Count > 1)
        {
            int ofSecondPath = Enumerable.Range(0, Table.Count).First(row => path[row] == 1);
            Table.Fault(ofSecondPath, path, "a decision is made for one path only");
        }

        int[] rows =
        [
            .. Enumerable.Range(0, Table.Count).Where(row => Keys.Period.First(row) <= period && period <= Keys.Period.Last(row)),
        ];
        if (rows.Length == 0 && Table.Count > 0)
        {
            Table.Findings.Fault(Table.File, null, "period", $"no row is for period {period + 1}, the period to decide");
        }

        var observation = new Observation(this, model, period);
        RealizedPeriod seen = observation.Read(rows, history);
        Table.Findings.ThrowIfFaulty();
        NoteGaps(observation.Unobserved.Select(column => new Gap(column, period)));
        return seen;
    }

    /// <summary>A row that names no path belongs to all of them.</summary>
    /// <exception cref="InvalidCaseException">The file has faults.</exception>
    public List<SeasonPath> Histories()
    {
        if (Table.Count == 0 && !Table.IsIncomplete)
        {
            Table.Findings.Fault(Table.File, null, null, "the history has no rows");
        }
        else if (!Keys.Period.IsPresent && model.Case.Horizon > 1 && !Table.IsIncomplete)
        {
            Table.Findings.Fault(Table.File, null, "period", "a history needs this column");
        }

        var entries =
            from row in Enumerable.Range(0, Table.Count)
            let first = Keys.Period.First(row)
            from period in Enumerable.Range(first, Math.Max(0, Math.Min(Keys.Period.Last(row) + 1, model.Case.Horizon) - first))
            select KeyValuePair.Create(KeyOf(path[row], period), row);
        ILookup<long, int> rowsOf = entries.ToLookup(entry => entry.Key, entry => entry.Value);
        var gaps = new HashSet<Gap>();
        var paths = new List<SeasonPath>();
        for (int id = 0; id < Math.Max(1, path.Names.Count); id++)
        {
            var realized = new List<RealizedPeriod>();
            for (int period = 0; period < model.Case.Horizon; period++)
            {
                var observation = new Observation(this, model, period);
                int[] rows = [.. rowsOf[KeyOf(Names.None, period)], .. rowsOf[KeyOf(id, period)]];
                realized.Add(observation.Read(rows, [.. realized.Select(seen => seen.Outcome)]));
                gaps.UnionWith(observation.Unobserved.Select(column => new Gap(column, period)));
            }

            paths.Add(new SeasonPath(path.Names.Count > 0 ? path.Names[id] : "1", 1, realized));
        }

        Table.Findings.ThrowIfFaulty();
        NoteGaps(gaps);
        return paths;
    }

    /// <summary>The keys that a row fills; the one that fills most wins.</summary>
    public int KeysFilled(int row) =>
        new[] { path, Site, From, Keys.Product }.Count(column => column[row] != Names.None) + (Keys.Period.IsFilled(row) ? 1 : 0);

    private static long KeyOf(int pathId, int period) => ((long)pathId * Limits.Periods) + period;

    /// <summary>A limit that was seen is a real amount, and never a way to write "none".</summary>
    private static NumberColumn ColumnOf(ScenarioNumber column) =>
        new(column.Name, column.Range == NumberRange.Limit ? NumberRange.NotNegative : column.Range);

    private void NoteGaps(IEnumerable<Gap> gaps)
    {
        foreach (IGrouping<string, int> periods in gaps.GroupBy(gap => gap.Column.ObservedAs!, gap => gap.Period + 1))
        {
            string when = (periods.Count() > 1 ? "periods " : "period ") + string.Join(", ", periods.Order());
            Table.Findings.Notice(
                Table.File,
                $"some uncertain {periods.Key} of {when} are not given, and are taken at their means"
            );
        }
    }

    private sealed record Gap(ScenarioNumber Column, int Period);
}
