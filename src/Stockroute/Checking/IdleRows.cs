using Stockroute.Cases;
using Stockroute.Cases.Format;
using Stockroute.Cases.Reading;
using Stockroute.Tables.Columns;

namespace Stockroute.Checking;

/// <summary>Finds rows, and values, that are valid but apply to nothing.</summary>
internal sealed class IdleRows(CaseSource source, BestConditions best)
{
    private readonly Case @case = source.File.Case;
    private readonly HashSet<string>[] scenarios =
    [
        .. source.File.Case.Periods.Select(period => period.Scenarios.Select(scenario => scenario.Name).ToHashSet()),
    ];
    private readonly Dictionary<Lane, Lane> lanes = source.File.Case.Lanes.ToDictionary(lane => new Lane(lane.From, lane.To, 0));

    private int Periods => @case.Periods.Count;

    public IEnumerable<string> All() =>
        from table in source.Tables.All
        from row in Enumerable.Range(0, table.Count)
        let reason = ByKeys(table, row) ?? ByValues(table, row)
        where reason is not null
        select $"{table.File}, row {table.RowNumber(row)}: {reason}";

    private static bool Covers(Table table, int row, string key, int id) =>
        table.Names(key)[row] is int own && (own == Names.None || own == id);

    private static bool Gives(Table table, int row, string column) => table.Numbers(column).IsFilled(row);

    private string? ByKeys(Table table, int row)
    {
        var periods = table.Find("period") as PeriodColumn;
        if (
            table.Name != "scenarios"
            && !(periods?.First(row) >= Periods)
            && (table.Find("scenario") as NameColumn)?.TextAt(row) is { Length: > 0 } scenario
            && !scenarios[periods!.First(row)..Math.Min(Periods, periods.Last(row) + 1)]
                .Any(possible => possible.Contains(scenario))
        )
        {
            return $"the row applies to nothing, since the scenario {scenario} cannot happen in its periods";
        }

        SiteRole? role = CaseFormat.Find(table.Name)!.EmptySite;
        bool standsForNone =
            role is not null && table.Names("site")[row] == Names.None && !@case.Sites.Any(site => site.Role == role);
        string kind = role == SiteRole.Plant ? "plant" : "market";
        return standsForNone
            ? $"the row applies to nothing, since an empty site stands for every {kind}, and there is none"
            : null;
    }

    private string? ByValues(Table table, int row)
    {
        var periods = table.Find("period") as PeriodColumn;
        int first = periods?.First(row) ?? 0;
        return table.Name switch
        {
            "stock" when Gives(table, row, "initial") && first > 0 =>
                "its initial stock applies to nothing, since that is looked up in period 1; use arrivals",
            "stock" when Gives(table, row, "salvage_value") && @case.Continues =>
                "its salvage_value counts only for goods that nothing supplies, since the case continues",
            "stock" when Gives(table, row, "salvage_value") && periods!.Last(row) < Periods - 1 =>
                "its salvage_value applies to nothing, since that is looked up in the last period",
            "orders" when Gives(table, row, "open") && first > 0 =>
                "its open order applies to nothing, since that is looked up in period 1",
            "orders" when first == Periods - 1 && !Gives(table, row, "open") =>
                "its limit applies to nothing, since no order is placed in the last period",
            "lanes" when first == 0 && periods!.Last(row) >= Periods - 1 && LeadTimeOf(table, row) >= Periods =>
                "the row applies to nothing, since the lane takes longer than the whole season",
            "production" when table.Numbers("lead_time")[row] >= Periods =>
                "the row applies to nothing, since production takes longer than the whole season",
            "recipes" when !IsMadeThere(table, row) => "the row applies to nothing, since the product is not made there",
            "demand" when !HasDemand(table, row) =>
                "the row applies to nothing, since no row gives its site and product a quantity or a market_size",
            _ => null,
        };
    }

    private int LeadTimeOf(Table table, int row)
    {
        Lane lane = lanes[new Lane(table.Names("from")[row], table.Names("to")[row], 0)];
        return table.Names("product")[row] is >= 0 and int product
            ? lane.LeadTimeOf(product)
            : lane.LeadTimes?.Min() ?? lane.LeadTime;
    }

    private bool IsMadeThere(Table recipes, int row)
    {
        int product = recipes.Names("product")[row];
        IEnumerable<int> sites = Enumerable.Range(0, @case.Sites.Count);
        return sites.Any(site => Covers(recipes, row, "site", site) && double.IsFinite(best.MakingCost[site, product]));
    }

    private bool HasDemand(Table demand, int row)
    {
        bool IsCovered(Market market) =>
            Covers(demand, row, "site", market.Site) && Covers(demand, row, "product", market.Product);
        return Gives(demand, row, "quantity") || Gives(demand, row, "market_size") || best.Markets.Any(IsCovered);
    }
}
