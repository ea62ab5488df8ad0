using System.Globalization;
using Stockroute.Cases;
using Stockroute.Cases.Format;
using Stockroute.Sddp.Problems;

namespace Stockroute.Model;

/// <summary>Puts rules that cannot all hold into the case's own words.</summary>
internal sealed class LotExplanations(CaseModel model)
{
    private const int MostLines = 12;

    private Case Case => model.Case;

    /// <summary>For a case that could be met in any amounts, but not in its lots.</summary>
    public IReadOnlyList<string> Infeasible()
    {
        string[] conflicts = [.. Conflicts()];
        IEnumerable<string> rules = Ruled().Select(way => $"{Name(way.Activity)} has {Rules(way)}").Distinct();
        return
        [
            "No plan can meet every requirement in the amounts that these rules allow:",
            .. (conflicts.Length > 0 ? conflicts : rules).Take(MostLines),
            "Give demand a price or a lost_sale_cost, give goods room in the table stock or a disposal_cost, or ease a rule.",
        ];
    }

    /// <summary>Lots that are larger than their capacity in every period, and levels that are larger than their room.</summary>
    public IEnumerable<string> Conflicts()
    {
        foreach (IGrouping<Activity, RuledWay> way in Ruled().GroupBy(way => way.Activity))
        {
            if (way.All(own => own.Rule.Least > (1 + 1e-9) * own.Most) && way.MaxBy(own => own.Most) is { Most: > 0 } widest)
            {
                yield return $"{Name(way.Key)} has {Rules(widest)}, "
                    + $"but its capacity allows only {Number(widest.Most)}, so none is ever possible";
            }
        }

        foreach (string conflict in model.Periods.SelectMany((period, index) => LevelConflicts(period, index)).Distinct())
        {
            yield return conflict;
        }
    }

    public static string Number(double value) => value.ToString("#,0.####", CultureInfo.InvariantCulture);

    private IEnumerable<string> LevelConflicts(PeriodModel period, int index)
    {
        foreach (
            (int column, Activity stock) in period
                .Activities.Index()
                .Where(column => period.HasStockRules && column.Item.Kind == ActivityKind.Stock)
        )
        {
            double room = period.MostOf(column, model.Timeline.ConditionsOf(index, 0));
            string limit =
                Case.ShelfLife[stock.Place, stock.Product] == 0 ? "a shelf_life of 0" : $"a capacity of {Number(room)}";
            foreach (PeriodNumber level in new[] { CaseFormat.Rules.MinStock, CaseFormat.Rules.SafetyStock })
            {
                if (Case.Periods[index][level][stock.Place, stock.Product] is double amount && amount > (1 + 1e-9) * room)
                {
                    yield return $"{Name(stock)} has a {level.Name} of {Number(amount)}, but {limit}";
                }
            }
        }
    }

    private IEnumerable<RuledWay> Ruled() =>
        from period in model.Periods.Index()
        from lot in period.Item.Structure.Lots
        where lot.Rule.LimitsAmounts
        let scenarios = Case.Periods[period.Index].Scenarios
        let most = scenarios.SelectMany(scenario => scenario.Draws).Max(draw => period.Item.MostOf(lot.Columns[0], draw))
        select new RuledWay(period.Item.Activities[lot.Columns[0]], lot.Rule, most);

    private string Rules(RuledWay way)
    {
        bool isWhole = way.Rule.Multiple == 1 && Case.Products[way.Activity.Product].IsWhole;
        string?[] parts =
        [
            way.Rule.Minimum > 0 ? $"a min_quantity of {Number(way.Rule.Minimum)}" : null,
            isWhole ? "whole_units"
            : way.Rule.Multiple > 0 ? $"a multiple of {Number(way.Rule.Multiple)}"
            : null,
        ];
        return string.Join(" and ", parts.OfType<string>());
    }

    private string Name(Activity activity)
    {
        string product = Case.Products[activity.Product].Name;
        if (activity.Kind != ActivityKind.Ship)
        {
            string kind = activity.Kind == ActivityKind.Make ? "production" : "stock";
            return $"{kind} of {product} at {Case.Sites[activity.Place].Name}";
        }

        Lane lane = Case.Lanes[activity.Place];
        return $"{product} on the lane from {Case.Sites[lane.From].Name} to {Case.Sites[lane.To].Name}";
    }

    private sealed record RuledWay(Activity Activity, LotRule Rule, double Most);
}
