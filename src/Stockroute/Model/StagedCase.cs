using System.Collections.Concurrent;
using Stockroute.Cases;
using Stockroute.Cases.Format;
using Stockroute.Cases.Lookup;

namespace Stockroute.Model;

/// <summary>
/// Restates a case whose orders come before demand as one with a stage more. Stage s responds to period s - 1 and commits period
/// s, so what is committed takes a stage longer to arrive. Saved policies depend on this: see docs/policy-file.md before changing
/// it.
/// </summary>
internal sealed class StagedCase
{
    private readonly Case source;
    private readonly Commitments early;

    /// <summary>Nothing open, and no demand.</summary>
    private readonly Conditions idle;

    /// <summary>By stage, and by the probabilities of its period's scenarios.</summary>
    private readonly ConcurrentDictionary<double[], Conditions>[] committed;
    private readonly Dictionary<TablePair, object> mixed = [];

    public StagedCase(Case source)
    {
        this.source = source;
        early = CommitmentChoice.Of(source);
        idle = new Conditions
        {
            Numbers = [.. CaseFormat.ByScenario.Numbers.Select(DefaultOf)],
            Coverages = [.. CaseFormat.ByScenario.Coverages.Select(_ => ByProduct.Everywhere(false))],
        };
        committed = [.. source.Periods.Select(_ => new ConcurrentDictionary<double[], Conditions>(new SameContent<double>()))];
        int Delay(int site) => early.Sites[site] ? 0 : 1;
        Case staged = source with
        {
            Settings = source.Settings with { Periods = source.Horizon + 1, Timing = Timing.AfterDemand },
            Commitments = early,
            Lanes = [.. source.Lanes.Select((lane, index) => lane.Slower(early.Lanes[index] ? Delay(lane.To) : 0))],
            Periods = [.. Enumerable.Range(0, Count + 1).Select(StageOf)],
            UnderWay = [],
        };
        Case = staged
            .With(
                CaseFormat.ProductionLeadTime,
                BySite((site, product) => (double)source.ProductionLeadTime(site, product) + Delay(site))
            )
            .With(CaseFormat.InitialStock, BySite((site, product) => early.Sites[site] ? source.InitialStock[site, product] : 0));
    }

    public Case Case { get; }

    private int Count => source.Periods.Count;

    /// <summary>The conditions of the stage that responds to a period, however that turned out.</summary>
    public Conditions After(int period, int scenario, Conditions seen) =>
        Join(seen, CommittedIn(period + 1, scenario), known: null);

    private ByProduct<double> DefaultOf(StoredNumber column) =>
        column.IsByPlace
            ? ByProduct.Of(source.PlacesOf(column), 1, (_, _) => column.Default)
            : ByProduct.Everywhere(column.Default);

    private ByProduct<T> BySite<T>(Func<int, int, T> value) => ByProduct.Of(source.Sites.Count, source.Products.Count, value);

    private Period StageOf(int stage)
    {
        Period? before = stage > 0 ? source.Periods[stage - 1] : null;
        Period? next = stage < Count ? source.Periods[stage] : null;
        ByProduct<double> Number(PeriodNumber column)
        {
            ByProduct<double> ahead = next?[column] ?? DefaultOf(column);
            bool isCost = column == CaseFormat.HoldingCost || column.Name == CaseFormat.Rules.SharedSetupCost.Name;
            ahead = isCost ? Combine([ahead], column, costs => source.Settings.Discount * costs[0]) : ahead;
            return column == CaseFormat.ProductionCapacity || column.Table == CaseFormat.Production
                ? ahead
                : Mix(before?[column] ?? DefaultOf(column), ahead, column, mixed);
        }

        // A site that is decided early still holds its last stock in the last stage, where it is salvaged.
        ByProduct<bool> Covered(Coverage coverage) =>
            Mix(
                before?.Coverages[coverage.Slot] ?? ByProduct.Everywhere(false),
                (next ?? before!).Coverages[coverage.Slot],
                coverage,
                mixed
            );
        Scenario Respond(Scenario scenario, int index) =>
            scenario with
            {
                Draws = [.. scenario.Draws.Select(draw => Join(draw, CommittedIn(stage, index), mixed))],
            };
        var own = new Period
        {
            Scenarios = [.. (before?.Scenarios ?? [new Scenario("", [idle])]).Select(Respond)],
            Probabilities = before?.Probabilities
                ??
                [
                    [1],
                ],
            Numbers = [.. CaseFormat.ByPeriod.Numbers.Select(Number)],
            Coverages = [.. CaseFormat.ByPeriod.Coverages.Select(Covered)],
        };
        double Arriving(int site, int product) =>
            own.Arrivals[site, product] + (early.Sites[site] ? 0 : source.InitialStock[site, product]);
        return stage switch
        {
            0 => own.With(CaseFormat.ShortfallCost, next!.ShortfallCost),
            1 => own.With(CaseFormat.ArrivalQuantity, BySite(Arriving)),
            _ => own,
        };
    }

    private Conditions Join(Conditions seen, Conditions ahead, Dictionary<TablePair, object>? known)
    {
        ByProduct<T> Pick<T>(IStored stored, ByProduct<T> now, ByProduct<T> later) =>
            stored.Table == CaseFormat.Production ? later
            : stored.Table.IsByLane ? Mix(now, later, stored, known)
            : now;
        return new Conditions
        {
            Numbers = [.. CaseFormat.ByScenario.Numbers.Select(column => Pick(column, seen[column], ahead[column]))],
            Coverages =
            [
                .. CaseFormat.ByScenario.Coverages.Select(cover =>
                    Pick(cover, seen.Coverages[cover.Slot], ahead.Coverages[cover.Slot])
                ),
            ],
        };
    }

    /// <summary>Outcomes that share their tables go on sharing them, if <paramref name="known"/> is given.</summary>
    private ByProduct<T> Mix<T>(ByProduct<T> now, ByProduct<T> ahead, IStored stored, Dictionary<TablePair, object>? known)
    {
        bool[] isEarly = stored.Table.IsByLane ? early.Lanes : early.Sites;
        if (now == ahead || !isEarly.Contains(true) || !isEarly.Contains(false))
        {
            return isEarly.Contains(true) ? ahead : now;
        }

        if (known?.GetValueOrDefault(new TablePair(now, ahead)) is not ByProduct<T> table)
        {
            int width = now.ProductStride + ahead.ProductStride == 0 ? 1 : source.Products.Count;
            table = ByProduct.Of(isEarly.Length, width, (place, product) => (isEarly[place] ? ahead : now)[place, product]);
            known?[new TablePair(now, ahead)] = table;
        }

        return table;
    }

    private Conditions CommittedIn(int period, int scenarioBefore) =>
        period == Count
            ? idle
            : committed[period]
                .GetOrAdd([.. source.Periods[period].Probabilities[scenarioBefore]], chances => Commit(period, chances));

    /// <summary>
    /// A commitment pays the mean cost, a period later than the stage's other money, and must fit every outcome.
    /// </summary>
    private Conditions Commit(int period, double[] chances)
    {
        var outcomes = (
            from scenario in source.Periods[period].Scenarios.Index()
            where chances[scenario.Index] > 0
            from draw in scenario.Item.Draws
            select new { Conditions = draw, Chance = chances[scenario.Index] / scenario.Item.Draws.Count }
        ).ToArray();
        ByProduct<double> Number(ScenarioNumber column)
        {
            var tables = outcomes.GroupBy(outcome => outcome.Conditions[column], outcome => outcome.Chance).ToArray();
            double[] weights = tables.Length == 1 ? [1] : Array.ConvertAll(tables, table => table.Sum());
            Func<double[], double> merge =
                column == CaseFormat.LaneCost || column == CaseFormat.ProductionCost
                    ? costs => source.Settings.Discount * costs.Zip(weights, (cost, weight) => cost * weight).Sum()
                : column == CaseFormat.CapacityUse ? uses => uses.Max()
                : limits => limits.Min();
            return column.Table == CaseFormat.Demand
                ? idle[column]
                : Combine(Array.ConvertAll(tables, table => table.Key), column, merge);
        }

        ByProduct<bool> Open(Coverage coverage)
        {
            ByProduct<bool>[] tables = [.. outcomes.Select(outcome => outcome.Conditions.Coverages[coverage.Slot]).Distinct()];
            int LeadOf(int place, int product) =>
                coverage.Table.IsByLane ? source.Lanes[place].LeadTime : source.ProductionLeadTime(place, product);
            bool IsOpen(int place, int product) =>
                (long)period + LeadOf(place, product) < Count && Array.TrueForAll(tables, table => table[place, product]);
            return ByProduct.Of(source.PlacesOf(coverage), source.Products.Count, IsOpen);
        }

        return new Conditions
        {
            Numbers = [.. CaseFormat.ByScenario.Numbers.Select(Number)],
            Coverages = [.. CaseFormat.ByScenario.Coverages.Select(Open)],
        };
    }

    private ByProduct<double> Combine(ByProduct<double>[] tables, StoredNumber column, Func<double[], double> merge)
    {
        int width = Array.TrueForAll(tables, table => table.ProductStride == 0) ? 1 : source.Products.Count;
        return tables.Length == 1 && source.Settings.Discount == 1
            ? tables[0]
            : ByProduct.Of(source.PlacesOf(column), width, (place, product) =>
                merge(Array.ConvertAll(tables, table => table[place, product]))
            );
    }

    private readonly record struct TablePair(object Now, object Ahead);
}
