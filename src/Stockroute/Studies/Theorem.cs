using Stockroute.Cases;
using Stockroute.Tables.Spellings;

namespace Stockroute.Studies;

/// <summary>The three conditions under which, by the paper's Theorem 1, a stage more cannot lower the profit.</summary>
internal static class Theorem
{
    /// <summary>By condition: the first thing that breaks it, or null if it holds. The models have k and k - 1 stages.</summary>
    public static string?[] Check(Case more, Case fewer, int k) =>
        [OrdersCoverDemand(more, k), LanesGetNoDearer(more, k), LimitsAddUp(more, fewer, k)];

    private static IEnumerable<Conditions> OutcomesOf(Case @case, int period) =>
        @case.Periods[period - 1].Scenarios.SelectMany(scenario => scenario.Draws);

    private static string Goods(Case @case, SiteProduct cell) =>
        $"{@case.Products[cell.Product].Name} at {@case.Sites[cell.Site].Name}";

    private static double Limit(Case @case, int period, SiteProduct cell) => StageModels.LimitOf(@case, period - 1, cell);

    private static string? OrdersCoverDemand(Case @case, int k)
    {
        foreach (SiteProduct cell in StageModels.Cells(@case).Where(cell => @case.UsesOrders[cell.Site, cell.Product]))
        {
            double DemandIn(Conditions outcome) =>
                double.MaxNumber(outcome.MarketSize[cell.Site, cell.Product], outcome.Quantity[cell.Site, cell.Product]);
            double largest = OutcomesOf(@case, k - 1).Max(outcome => double.MaxNumber(DemandIn(outcome), 0));
            if (Limit(@case, k - 2, cell) < largest)
            {
                return $"{Goods(@case, cell)} can order {NumberText.Format(Limit(@case, k - 2, cell))} in period {k - 2}, "
                    + $"but its market can be {NumberText.Format(Math.Round(largest, 6))} in period {k - 1}";
            }
        }

        return null;
    }

    /// <summary>Periods are independent, so the dearest outcome of one can follow the cheapest of the other.</summary>
    private static string? LanesGetNoDearer(Case @case, int k)
    {
        foreach ((int place, Lane lane) in @case.Lanes.Index())
        {
            for (int product = 0; product < @case.Products.Count; product++)
            {
                double CostIn(Conditions outcome) =>
                    outcome.LaneOpen[place, product] ? outcome.LaneCost[place, product] : double.PositiveInfinity;
                double before = OutcomesOf(@case, k - 1).Min(CostIn);
                double after = OutcomesOf(@case, k).Max(CostIn);
                if (after > before)
                {
                    string later = double.IsFinite(after) ? $"cost {NumberText.Format(Math.Round(after, 6))}" : "be closed";
                    return $"the lane from {@case.Sites[lane.From].Name} to {@case.Sites[lane.To].Name} "
                        + $"can cost {NumberText.Format(Math.Round(before, 6))} for {@case.Products[product].Name} "
                        + $"in period {k - 1}, and {later} in period {k}";
                }
            }
        }

        return null;
    }

    private static string? LimitsAddUp(Case more, Case fewer, int k)
    {
        foreach (SiteProduct cell in StageModels.Cells(more))
        {
            if (Limit(fewer, k - 2, cell) > (Limit(more, k - 2, cell) + Limit(more, k - 1, cell)) * (1 + 1e-12))
            {
                return $"{Goods(more, cell)} can order more in period {k - 2} with {k - 1} stages "
                    + $"than in periods {k - 2} and {k - 1} with {k}";
            }
        }

        return null;
    }
}
