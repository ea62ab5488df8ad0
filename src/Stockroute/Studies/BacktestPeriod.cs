using Stockroute.Cases;
using Stockroute.Cases.Draws;
using Stockroute.Results;
using Stockroute.Running;

namespace Stockroute.Studies;

/// <summary>How a strategy did in one period of a backtest.</summary>
internal sealed record BacktestPeriod(StrategyKind Strategy, DateOnly Date, DayPlan Day)
{
    /// <summary>At given prices.</summary>
    public double Demand { get; init; }

    /// <summary>Of that, on time.</summary>
    public double Served { get; init; }

    /// <summary>At its end, in units.</summary>
    public double Stock { get; init; }

    public double StockValue { get; init; }

    /// <summary>What was spent, less the growth in goods held or under way, so that running stock down earns nothing.</summary>
    public double Cost { get; init; }

    public double Revenue => Day.Plan.Decisions.Sum(decision => decision.Quantity * (decision.Price ?? 0));

    public double Made =>
        Day.Plan.Decisions.Where(decision => decision.Kind == DecisionKind.Make).Sum(decision => decision.Quantity);

    public static BacktestPeriod Of(StrategyKind strategy, CaseFile file, RealizedPeriod seen, DayPlan day, SupplyRoutes costs)
    {
        Case @case = file.Case;
        double ValueOf(Holding holding) =>
            (
                holding.Kind is HoldingKind.Order or HoldingKind.Expiring ? 0
                : holding.Kind == HoldingKind.Backlog ? -1
                : 1
            )
            * holding.Quantity
            * (double.IsFinite(costs.CostAt(holding.Site, holding.Product)) ? costs.CostAt(holding.Site, holding.Product) : 0);
        var sales = day
            .Plan.Decisions.Where(decision => decision.Kind == DecisionKind.Sell)
            .ToLookup(sale => KeyValuePair.Create(sale.Site, sale.Product), sale => sale.Quantity);
        double Wanted(SiteProduct point) => double.MaxNumber(seen.Conditions.Quantity[point.Site, point.Product], 0);

        // What is owed is served first.
        double ServedAt(SiteProduct point)
        {
            double sold = sales[new(@case.Sites[point.Site].Name, @case.Products[point.Product].Name)].Sum();
            double served = sold - @case.Periods[0].OpeningBacklog[point.Site, point.Product];
            return served >= (1 - 1e-6) * Wanted(point) ? Wanted(point) : Math.Max(0, served);
        }

        Holding[] stock = [.. day.NextHoldings.Where(holding => holding.Kind == HoldingKind.Stock)];
        var period = new BacktestPeriod(strategy, @case.Settings.Calendar!.Start, day)
        {
            Demand = StageModels.Cells(@case).Sum(Wanted),
            Served = StageModels.Cells(@case).Sum(ServedAt),
            Stock = stock.Sum(holding => holding.Quantity),
            StockValue = stock.Sum(ValueOf),
        };
        double growth = day.NextHoldings.Sum(ValueOf) - NetworkState.Opening(@case).Holdings.Sum(ValueOf);
        return period with { Cost = period.Revenue - day.Profit - growth };
    }
}

/// <summary>How a strategy did in all periods of a backtest.</summary>
internal sealed record BacktestTotals(StrategyKind Strategy, IReadOnlyList<BacktestPeriod> Periods)
{
    public double Revenue => Periods.Sum(period => period.Revenue);

    public double Cost => Periods.Sum(period => period.Cost);

    public double Profit => Revenue - Cost;

    /// <summary>Null if there was no demand at a given price.</summary>
    public double? FillRate =>
        Periods.Sum(period => period.Demand) is > 0 and double demand ? Periods.Sum(period => period.Served) / demand : null;

    public double MeanStock => Periods.Average(period => period.Stock);

    public double MeanStockValue => Periods.Average(period => period.StockValue);
}
