using System.Globalization;
using Stockroute.Model;
using Stockroute.Results;
using Stockroute.Sddp.Jobs;
using Stockroute.Simulation;

namespace Stockroute.Solving;

/// <summary>Measures the fill rates that a policy reaches, on paths that played no part in making it.</summary>
internal static class FillRates
{
    private const int MostNamed = 5;

    public static FillRateRow[] Of(TrainedCase trained, FreshProfit? fresh, long seed, Workers workers)
    {
        CaseModel model = trained.Model;
        if (trained.Policy is null || model.Stages.Targets.Length == 0)
        {
            return [];
        }

        PathSet paths = PathSet.Own(model, count: null, Simulator.UsualPaths(model.PathColumns, fewest: 32), seed);
        IReadOnlyList<MarketService> markets = fresh?.Markets
            ?? Simulator.Run(new StrategySet(trained.Policy, model), paths, workers, report: null)?[0].Markets
            ?? [];
        var byName = markets.ToDictionary(market => KeyValuePair.Create(market.Site, market.Product));
        FillRateRow RowOf(ServiceTarget target, int index)
        {
            string site = model.Case.Sites[target.Market.Site].Name;
            string product = model.Case.Products[target.Market.Product].Name;
            MarketService? own = byName.GetValueOrDefault(new(site, product));
            var row = new FillRateRow(
                site,
                product,
                target.Rate,
                new Figure(own?.Service.FillRate ?? 1, own?.FillRateError ?? 0),
                null
            );
            double point = 0.01 * target.DemandIn(ServiceTarget.HorizonOf(model.Stages));
            if (row.IsMissed || index >= trained.ServiceCosts.Length)
            {
                return row;
            }

            // An interior solution leaves a trace of a dual on a limit that does not bind.
            double cost = point * trained.ServiceCosts[index];
            return row with { PointCost = cost > 1e-7 * Math.Abs(trained.Log[^1].ExpectedProfit ?? 0) ? cost : 0 };
        }

        return [.. model.Stages.Targets.Select(RowOf)];
    }

    public static IEnumerable<string> Misses(IReadOnlyList<FillRateRow> rows)
    {
        static string Percent(double share) => share.ToString("0.#%", CultureInfo.InvariantCulture);
        FillRateRow[] missed = [.. rows.Where(row => row.IsMissed).OrderBy(row => row.Reached.Mean - row.Target)];
        foreach (FillRateRow row in missed.Take(MostNamed))
        {
            yield return $"the fill_rate of {Percent(row.Target)} for {row.Product} at {row.Site} is out of reach: "
                + $"the plan reaches {Percent(row.Reached.Mean)}; "
                + "look at the opening stock, lead times, capacities and shelf lives";
        }

        if (missed.Length > MostNamed)
        {
            yield return $"and {missed.Length - MostNamed} more fill rates are out of reach";
        }
    }
}
