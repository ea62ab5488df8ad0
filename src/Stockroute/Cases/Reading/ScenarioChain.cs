using System.Runtime.InteropServices;
using Stockroute.Cases.Format;
using Stockroute.Cases.Lookup;
using Stockroute.Tables.Columns;
using Stockroute.Tables.Spellings;

namespace Stockroute.Cases.Reading;

/// <summary>The scenarios that a period can bring, and their probabilities after each scenario of the period before.</summary>
internal sealed record Branching(int[] Scenarios, double[][] Probabilities);

/// <summary>Follows the scenarios table from the first period on, keeping only what can happen.</summary>
internal sealed class ScenarioChain
{
    private const double Tolerance = 1e-4;

    // What is left of 1 after rounding errors alone must not give an outcome a chance.
    private const double Negligible = 1e-12;

    private readonly Table table;
    private readonly NameColumn scenario;
    private readonly NumberColumn probability;

    // The lookup's places are the outcomes, and its scenario is the one before.
    private readonly KeyedTable rows;
    private readonly Dictionary<int[], Outcomes?> lists = new(new SameContent<int>());
    private double size;

    /// <summary>The horizon is given if periods go on after it.</summary>
    public ScenarioChain(Table table, int? horizon)
    {
        this.table = table;
        this.scenario = table.Names("scenario");
        this.probability = table.Numbers("probability");
        var after = table.Names("after");
        var previous = new int[table.Count];
        for (var row = 0; row < previous.Length; row++)
        {
            previous[row] = after[row] == Names.None ? Names.None : this.scenario.Names.IdOf(after.TextAt(row));
        }

        var predecessors = new Axis("after", this.scenario.Names.All, previous);
        this.rows = new KeyedTable(table, Axis.Of(this.scenario), Axis.Absent, predecessors) { Horizon = horizon };
    }

    /// <summary>
    /// From the scenario that came last, if that is known. Null if the table is faulty. The unnamed scenario is <see
    /// cref="Names.None"/>.
    /// </summary>
    public Branching[]? Follow(int periods, string? after)
    {
        if (!this.table.IsSound(this.probability))
        {
            return null;
        }

        var chain = new Branching[periods];
        var sound = true;
        int[] previous = [after is null ? Names.None : this.scenario.Names.IdOf(after)];
        for (var period = 0; period < periods; period++)
        {
            var lists = new Outcomes[previous.Length];
            for (var i = 0; i < lists.Length; i++)
            {
                var outcomes = OutcomesAfter(period, previous[i]);
                sound &= outcomes is { AddUp: true };
                lists[i] = outcomes ?? new Outcomes([], [], AddUp: false);
            }

            chain[period] = Join(lists);
            previous = chain[period].Scenarios;
        }

        return sound ? chain : null;
    }

    private Outcomes? OutcomesAfter(int period, int previous)
    {
        var slices = this.rows.Matching(period, previous);
        var own = Array.FindAll(slices, slice => this.rows.Scenarios[this.rows.RowsOf(slice)[0]] != Names.None);
        if (ListIn(own, period, previous) is { } dependent)
        {
            return dependent;
        }

        if (ListIn(slices, period, own.Length == 0 ? Names.None : previous) is { } independent)
        {
            return independent;
        }

        var row = FirstRowListing(period);
        if (row < 0)
        {
            return new Outcomes([Names.None], [1], AddUp: true);
        }

        var problem =
            previous == Names.None
                ? $"no named scenario comes before period {period + 1}, so it needs rows that leave after empty"
                : $"no row lists the outcomes of period {period + 1} after {Spelling.Quote(this.scenario.Names[previous])}";
        this.table.Fault(row, this.table.Names("after"), problem);
        return null;
    }

    private int FirstRowListing(int period)
    {
        var periods = (PeriodColumn)this.table.Find("period")!;
        for (var row = 0; row < this.table.Count; row++)
        {
            if (this.scenario[row] != Names.None && periods.First(row) <= period && period <= periods.Last(row))
            {
                return row;
            }
        }

        return -1;
    }

    /// <summary>Null if the slices name no scenario.</summary>
    private Outcomes? ListIn(int[] slices, int period, int previous)
    {
        if (this.lists.TryGetValue(slices, out var outcomes))
        {
            return outcomes;
        }

        var rows = new List<int>();
        foreach (var slice in slices)
        {
            rows.AddRange(this.rows.RowsOf(slice));
        }

        rows.Sort();
        outcomes = rows.Exists(row => this.scenario[row] != Names.None) ? Weigh(rows, period, previous) : null;
        this.lists.Add(slices, outcomes);
        return outcomes;
    }

    private Outcomes Weigh(List<int> rows, int period, int previous)
    {
        var winners = new WinningRows(this.rows, this.probability, width: 1);
        winners.Paint(CollectionsMarshal.AsSpan(rows));
        var tied = winners.ReportTies();
        var scenarios = Listed(rows);
        var weights = new double[scenarios.Length];
        var given = 0.0;
        var unweighted = 0;
        for (var i = 0; i < weights.Length; i++)
        {
            var row = winners.Rows[scenarios[i]];
            weights[i] = row == WinningRows.NoRow ? double.NaN : this.probability[row];
            given += row == WinningRows.NoRow ? 0 : weights[i];
            unweighted += row == WinningRows.NoRow ? 1 : 0;
        }

        var rest = unweighted > 0 && 1 - given > Negligible ? 1 - given : 0;
        var addUp = Math.Abs(given + rest - 1) <= Tolerance + Negligible;
        if (!addUp && !tied)
        {
            var after = previous == Names.None ? "" : $" after {Spelling.Quote(this.scenario.Names[previous])}";
            var sum = NumberText.Format(Math.Round(given, 9));
            var message = $"the probabilities of period {period + 1}{after} add up to {sum}, not 1";
            this.table.Fault(rows[^1], this.probability, message);
        }

        for (var i = 0; i < weights.Length; i++)
        {
            weights[i] = (double.IsNaN(weights[i]) ? rest / unweighted : weights[i]) / (addUp ? given + rest : 1);
        }

        return new Outcomes(scenarios, weights, addUp && !tied);
    }

    private int[] Listed(List<int> rows)
    {
        var seen = new bool[this.scenario.Names.Count];
        var scenarios = new List<int>();
        foreach (var row in rows)
        {
            if (this.scenario[row] != Names.None && !seen[this.scenario[row]])
            {
                seen[this.scenario[row]] = true;
                scenarios.Add(this.scenario[row]);
            }
        }

        return scenarios.ToArray();
    }

    /// <summary>Previous scenarios with the same list share one row of probabilities.</summary>
    private Branching Join(Outcomes[] lists)
    {
        var rows = new Dictionary<Outcomes, double[]>(ReferenceEqualityComparer.Instance);
        var distinct = new List<Outcomes>();
        var scenarios = new List<int>();
        var positions = new Dictionary<int, int>();
        foreach (var list in lists)
        {
            if (!rows.TryAdd(list, []))
            {
                continue;
            }

            distinct.Add(list);
            for (var i = 0; i < list.Scenarios.Length; i++)
            {
                if (list.Weights[i] > 0 && positions.TryAdd(list.Scenarios[i], scenarios.Count))
                {
                    scenarios.Add(list.Scenarios[i]);
                }
            }
        }

        CheckSize((distinct.Count + 2.0) * scenarios.Count);
        foreach (var list in distinct)
        {
            var row = rows[list] = new double[scenarios.Count];
            for (var i = 0; i < list.Scenarios.Length; i++)
            {
                if (list.Weights[i] > 0)
                {
                    row[positions[list.Scenarios[i]]] = list.Weights[i];
                }
            }
        }

        return new Branching(scenarios.ToArray(), Array.ConvertAll(lists, list => rows[list]));
    }

    private void CheckSize(double added)
    {
        size += added;
        if (size > Limits.ListEntries)
        {
            this.table.Findings.Fault(this.table.File, null, null, "the case is too large: use fewer scenarios or periods");
            throw this.table.Findings.ToException();
        }
    }

    private sealed record Outcomes(int[] Scenarios, double[] Weights, bool AddUp);
}
