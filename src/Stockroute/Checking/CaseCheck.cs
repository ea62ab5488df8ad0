using Stockroute.Cases;
using Stockroute.Cases.Format;
using Stockroute.Cases.Reading;
using Stockroute.Model;
using Stockroute.Running;
using Stockroute.Tables.Columns;
using Stockroute.Tables.Spellings;

namespace Stockroute.Checking;

/// <summary>How one table was read.</summary>
internal sealed record TableSummary(string Name, string File, int Rows, string Reading, IReadOnlyList<string> Columns);

/// <summary>What a case was understood to say, and what in it looks like a slip. Nothing is solved.</summary>
internal sealed record CaseCheck(Case Case, IReadOnlyList<TableSummary> Tables, IReadOnlyList<string> Warnings)
{
    private const int MostOfAKind = 10;

    /// <summary>Sites and products with demand in any period.</summary>
    public required int Pairs { get; init; }

    /// <summary>The most in any period, counting each draw.</summary>
    public required int Outcomes { get; init; }

    public required double Paths { get; init; }

    public static CaseCheck Of(CaseSource source)
    {
        Case @case = source.File.Case;
        var best = new BestConditions(@case);
        var supply = new SupplyWarnings(@case, best);
        var timeline = new Timeline(@case);
        var rows = new DoubtfulRows(source.Tables);
        IEnumerable<string>[] kinds =
        [
            source.Tables.Sites.Findings.Warnings,
            rows.DittoMarks(),
            rows.BlankKeys(),
            rows.Repeated(),
            rows.LanesOpenedToAll(),
            rows.ClippedNormals(),
            supply.Unmade(),
            supply.Unreached(),
            new IdleRows(source, best).All(),
            supply.BelowCost(),
            supply.BeyondCapacity(),
            new RuleWarnings(@case, best).All(),
            WorstCaseCommitments(@case),
        ];
        IEnumerable<Table> read = source
            .Tables.All.Prepend(source.Settings.Table)
            .Append(source.SalesRows?.Table)
            .OfType<Table>()
            .Where(table => table.Reading is not null);
        return new CaseCheck(@case, [.. read.Select(Summarize)], [.. kinds.SelectMany(Shorten)])
        {
            Pairs = best.Markets.Count,
            Outcomes = timeline.Lattice.Layers.Max(layer => layer.Outcomes),
            Paths = timeline.Lattice.TreeWidths()[^1],
        };
    }

    private static IEnumerable<string> WorstCaseCommitments(Case @case)
    {
        int[] timed = [.. Enumerable.Range(0, @case.Lanes.Count).Where(lane => @case.Lanes[lane].LeadTime > 0)];
        bool Differ(Conditions one, Conditions other) =>
            NearestOutcome
                .Differences(@case, one, other)
                .Any(value =>
                    value.Column == CaseFormat.ProductionLimit
                    || (value.Column == CaseFormat.LaneCapacity && timed.Contains(value.Place))
                );
        bool Varies(Period period) =>
            period
                .Scenarios.SelectMany(scenario => scenario.Draws.Take(2))
                .Any(draw => Differ(draw, period.Scenarios[0].Draws[0]));
        if (@case.Settings.Timing == Timing.BeforeDemand && @case.Periods.Any(Varies))
        {
            yield return "with timing before_demand, what is made or sent must fit every outcome, "
                + "so an uncertain capacity counts at its lowest";
        }
    }

    private static IEnumerable<string> Shorten(IEnumerable<string> warnings)
    {
        List<string> all = [.. warnings];
        return all.Count <= MostOfAKind ? all : [.. all.Take(MostOfAKind), $"and {all.Count - MostOfAKind} more like these"];
    }

    private static TableSummary Summarize(Table table)
    {
        Dialect dialect = table.Columns[0].Dialect;
        string mark = dialect.Mark.Current == DecimalMark.Comma ? ", decimal commas" : "";
        string order =
            dialect.Order.Doubt is null ? ""
            : dialect.Order.Current == DateOrder.DayFirst ? ", day before month"
            : ", month before day";
        return new TableSummary(
            table.Name,
            table.File,
            table.Count,
            table.Reading + mark + order,
            [.. table.Columns.Where(column => column.IsPresent).Select(column => column.Name)]
        );
    }
}
