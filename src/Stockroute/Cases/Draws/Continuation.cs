using Stockroute.Cases.Format;
using Stockroute.Cases.Lookup;

namespace Stockroute.Cases.Draws;

/// <summary>
/// Lets a case go on after its horizon: further periods are planned, and at their end goods keep their cost and what is owed must
/// still be bought. Saved policies depend on this: see docs/policy-file.md before changing it.
/// </summary>
internal static class Continuation
{
    private const int MostPeriods = 60;

    /// <summary>Beyond the longest lead time, so that the horizon's last orders are not the last of all.</summary>
    private const int Margin = 2;

    /// <summary>Of their cost, so that buying goods just to have them never pays.</summary>
    private const double ShareKept = 0.99;

    public static int PeriodsAfter(SupplyRoutes routes) => Math.Min(MostPeriods, routes.LongestLead + Margin);

    /// <summary>Changes the last period's scenarios. A product that nothing supplies keeps its own salvage value.</summary>
    public static Case Close(Case outline, ScenarioOutline[][] scenarios)
    {
        var routes = new SupplyRoutes(outline, scenarios, atLeastCost: true);
        int products = outline.Products.Count;
        double WorthAt(int site, int product) =>
            double.IsFinite(routes.CostAt(site, product))
                ? Rounded(ShareKept * routes.CostAt(site, product))
                : outline.SalvageValue[site, product];
        ByProduct<double> worth = ByProduct.Of(outline.Sites.Count, products, WorthAt);
        ScenarioOutline WithDebts(ScenarioOutline scenario)
        {
            double[] costs = scenario[CaseFormat.BacklogCost].Expand(products);
            for (int cell = 0; cell < costs.Length; cell++)
            {
                (int site, int product) = Math.DivRem(cell, products);
                costs[cell] += Math.Max(0, worth[site, product] - double.MaxNumber(scenario.Conditions.Price[site, product], 0));
            }

            return scenario.With(CaseFormat.BacklogCost, new ColumnLayer(costs, products, []));
        }

        scenarios[^1] = Array.ConvertAll(scenarios[^1], WithDebts);
        return outline.With(CaseFormat.SalvageValue, worth);
    }

    /// <summary>A quantile's last digits may differ between platforms, and the fingerprint must not.</summary>
    private static double Rounded(double value) => (float)value;
}
