using Stockroute.Cases.Format;
using Stockroute.Cases.Lookup;
using Stockroute.Distributions;

namespace Stockroute.Cases.Draws;

/// <summary>Puts forecasts in the place of the cells that ask for them.</summary>
internal sealed class ForecastCells(IReadOnlyList<ForecastDemand> forecasts, int products)
{
    private readonly Dictionary<ForecastCell, ForecastDemand> known = forecasts.ToDictionary(demand => new ForecastCell(
        demand.Period,
        demand.Point,
        demand.IsForMarketSize
    ));

    public static IEnumerable<RandomCell> In(ScenarioOutline scenario, ScenarioNumber column) =>
        scenario[column].RandomCells.Where(cell => cell.Distribution is FromHistory);

    /// <summary>A cell without a forecast has no demand.</summary>
    public ScenarioOutline Fill(ScenarioOutline scenario, int period)
    {
        var drafts = new Dictionary<ScenarioNumber, Draft>();
        Draft Of(ScenarioNumber column) =>
            drafts.TryGetValue(column, out Draft? draft) ? draft : drafts[column] = new Draft(scenario[column], products);
        foreach (ScenarioNumber column in new[] { CaseFormat.Quantity, CaseFormat.MarketSize })
        {
            foreach (RandomCell cell in In(scenario, column))
            {
                int at = (cell.Place * products) + cell.Product;
                Of(column).Values[at] = double.NaN;
                if (
                    !known.TryGetValue(
                        new ForecastCell(period, new(cell.Place, cell.Product), column == CaseFormat.MarketSize),
                        out ForecastDemand? demand
                    )
                )
                {
                    continue;
                }

                ScenarioNumber filled = demand.Slope > 0 ? CaseFormat.MarketSize : CaseFormat.Quantity;
                Of(filled).Values[at] = demand.Deviation > 0 ? 0 : demand.Mean;
                Of(filled)
                    .Cells.AddRange(
                        demand.Deviation > 0 ? [cell with { Column = filled.Name, Distribution = DistributionOf(demand) }] : []
                    );
                if (demand.Slope > 0)
                {
                    Of(CaseFormat.PriceSlope).Values[at] = demand.Slope;
                    Of(CaseFormat.MinPrice).Values[at] = Math.Max(Of(CaseFormat.MinPrice).Values[at], demand.MinPrice);
                    Of(CaseFormat.MaxPrice).Values[at] = Math.Min(Of(CaseFormat.MaxPrice).Values[at], demand.MaxPrice);
                }
                else if (demand.IsForMarketSize)
                {
                    Of(CaseFormat.Price).Values[at] = double.IsNaN(Of(CaseFormat.Price).Values[at])
                        ? demand.MinPrice
                        : Of(CaseFormat.Price).Values[at];
                }
            }
        }

        return drafts.Aggregate(scenario, (changed, draft) =>
            changed.With(draft.Key, new ColumnLayer(draft.Value.Values, products, [.. draft.Value.Cells]))
        );
    }

    private static Distribution DistributionOf(ForecastDemand demand) =>
        demand.Shape switch
        {
            DemandShape.Poisson => new Poisson(demand.Mean),
            DemandShape.NegativeBinomial => new NegativeBinomial(demand.Mean, demand.Deviation),
            _ => new Gamma(demand.Mean, demand.Deviation),
        };

    private readonly record struct ForecastCell(int Period, SiteProduct Point, bool IsForMarketSize);

    private sealed class Draft(ColumnLayer layer, int products)
    {
        public double[] Values { get; } = layer.Expand(products);

        public List<RandomCell> Cells { get; } = [.. layer.RandomCells.Where(cell => cell.Distribution is not FromHistory)];
    }
}
