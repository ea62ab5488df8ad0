using Stockroute.Cases;
using Stockroute.Cases.Format;
using Stockroute.Model;

namespace Stockroute.Methods.Lagrangian.Dualizing;

/// <summary>
/// Typical unit values and amounts of a case's goods. They set the scale of tuning, and no bound rests on them but the ceilings.
/// </summary>
internal sealed class Magnitudes
{
    private const int OutcomesSampled = 3;

    private readonly int products;
    private readonly int periods;
    private readonly double[] units;
    private readonly double[] ceilings;
    private readonly double[] totals;
    private readonly double[] demands;
    private readonly int suppliers;

    public Magnitudes(CaseModel model)
    {
        Case @case = model.Case;
        products = @case.Products.Count;
        periods = @case.Periods.Count;
        suppliers = Math.Max(1, @case.Sites.Count(site => site.Role != SiteRole.Market) * 2 / 3);
        var costs = new Mean[products];
        var freights = new Mean[products];
        var values = new Mean[products];
        Sample(model, (activity, terms) =>
        {
            Mean[]? means = activity.Kind switch
            {
                ActivityKind.Make => costs,
                ActivityKind.Ship or ActivityKind.Stock => freights,
                ActivityKind.SellPriced or ActivityKind.SellFixed or ActivityKind.Backlog or ActivityKind.Lose => values,
                _ => null,
            };
            means?[activity.Product].Add(Math.Abs(terms.Cost));
        });

        double[] making = [.. costs.Select((cost, product) => cost.Value + freights[product].Value)];
        PassOn(@case, making, ingredient => ingredient.Component, ingredient => ingredient.Product);

        units = [.. making.Select((cost, product) => UnitOf(cost, values[product].Value))];
        FillGaps(units);

        var sales = new Mean[@case.Sites.Count * products];
        Sample(model, (activity, terms) =>
        {
            if (activity.Kind is ActivityKind.SellPriced or ActivityKind.SellFixed)
            {
                double unhindered =
                    terms.Square > 0 ? (-terms.Cost - making[activity.Product]) / (2 * terms.Square) : terms.Upper;
                int point = (activity.Place * products) + activity.Product;
                sales[point].Add(Math.Clamp(unhindered, 0.05 * terms.Upper, terms.Upper));
            }
        });
        demands = Array.ConvertAll(sales, mean => mean.Value);
        totals = [.. Enumerable.Range(0, products).Select(product => TotalDemand(@case.Sites.Count, product))];
        PassOn(@case, totals, ingredient => ingredient.Product, ingredient => ingredient.Component);
        FillGaps(totals);
        ceilings = [.. Enumerable.Range(0, products).Select(product => MostEverSupplied(@case, product))];
        Load = totals.Select((total, product) => total * @case.Products[product].Size).Sum();
    }

    /// <summary>The size of all that is sold in a period.</summary>
    public double Load { get; }

    public double Unit(int product) => units[product];

    public double Volume(int site, int product) =>
        demands[(site * products) + product] is > 0 and double own ? own : totals[product] / suppliers;

    /// <summary>No amount of the product anywhere can be larger; infinite if nothing limits it usefully.</summary>
    public double Ceiling(int product) =>
        ceilings[product] < 30 * periods * totals[product] ? ceilings[product] : double.PositiveInfinity;

    /// <summary>A penalty that stands for "never" says nothing about duals, so the value is capped.</summary>
    private static double UnitOf(double cost, double value) => Math.Max(cost, cost > 0 ? Math.Min(value, 5 * cost) : value);

    private static void Sample(CaseModel model, Action<Activity, Terms> note)
    {
        foreach ((int index, PeriodModel period) in model.Periods.Index())
        {
            int outcomes = model.Lattice.Layers[index].Outcomes;
            for (int outcome = 0; outcome < outcomes; outcome += Math.Max(1, outcomes / OutcomesSampled + 1))
            {
                Conditions conditions = model.Timeline.ConditionsOf(index, outcome);
                foreach (Activity activity in period.Activities)
                {
                    Terms terms = period.TermsOf(activity, conditions);
                    if (activity.Kind == ActivityKind.SellFixed)
                    {
                        terms = terms with { Upper = FixedDemand.At(conditions, activity.Place, activity.Product).Quantity };
                    }

                    note(activity, terms);
                }
            }
        }
    }

    /// <summary>Carries a magnitude along recipes, a few levels deep.</summary>
    private static void PassOn(Case @case, double[] amounts, Func<Ingredient, int> from, Func<Ingredient, int> to)
    {
        Ingredient[] recipes = [.. @case.Recipes.DistinctBy(ingredient => ingredient with { Site = 0, Quantity = 0 })];
        double[] own = [.. amounts];
        for (int level = 0; level < 4; level++)
        {
            double[] next = [.. own];
            Array.ForEach(recipes, ingredient => next[to(ingredient)] += ingredient.Quantity * amounts[from(ingredient)]);
            next.CopyTo(amounts, 0);
        }
    }

    private static void FillGaps(double[] amounts)
    {
        double usual = amounts.Where(amount => amount > 0).DefaultIfEmpty(1).Average();
        for (int i = 0; i < amounts.Length; i++)
        {
            amounts[i] = amounts[i] > 0 ? amounts[i] : usual;
        }
    }

    private static double MostEverSupplied(Case @case, int product)
    {
        double total = 0;
        for (int index = 0; index < @case.Periods.Count && double.IsFinite(total); index++)
        {
            Period period = @case.Periods[index];
            for (int site = 0; site < @case.Sites.Count; site++)
            {
                double most = 0;
                foreach (Scenario scenario in period.Scenarios)
                {
                    for (int draw = 0; draw < scenario.Draws.Count && scenario.Draws[0].CanProduce[site, product]; draw++)
                    {
                        double use = scenario.Draws[draw].CapacityUse[site, product];
                        double shared = use > 0 ? period.ProductionCapacity[site] / use : double.PositiveInfinity;
                        most = Math.Max(most, Math.Min(scenario.Draws[draw].ProductionLimit[site, product], shared));
                    }
                }

                total += most + PeriodModel.Given(@case, index, site, product);
            }
        }

        return total;
    }

    private double TotalDemand(int sites, int product) =>
        Enumerable.Range(0, sites).Sum(site => demands[(site * products) + product]);

    /// <summary>The geometric mean of the positive values, which a few huge ones do not dominate.</summary>
    private struct Mean
    {
        private double logs;
        private int count;

        public readonly double Value => count > 0 ? Math.Exp(logs / count) : 0;

        public void Add(double value)
        {
            logs += value > 0 ? Math.Log(value) : 0;
            count += value > 0 ? 1 : 0;
        }
    }
}
