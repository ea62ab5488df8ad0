using Stockroute.Cases;
using Stockroute.Model;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Solvers.Sparse;

namespace Stockroute.Methods.Rules;

/// <summary>Turns safety stocks into penalties and fill rates into limits. Neither is ever reported as a cost.</summary>
internal sealed class RuleGoals
{
    /// <summary>Times the dearest that a unit could be to supply: a fill rate is given up beyond that.</summary>
    private const double MostServiceCost = 50;

    /// <summary>Where nothing is uncertain, a higher penalty does not add stock.</summary>
    private const double CertainFactor = 5;

    private readonly CaseModel model;
    private readonly Dictionary<SiteProduct, double> demands = [];
    private readonly Dictionary<int, double>[] safetyCosts;

    public RuleGoals(CaseModel model)
    {
        this.model = model;
        safetyCosts = Array.ConvertAll(model.Periods, _ => new Dictionary<int, double>());
        bool hasSafetyStock = model.Has(ActivityKind.BelowSafety);
        SupplyTerms? terms = hasSafetyStock || model.Targets.Length > 0 ? new SupplyTerms(model) : null;
        Penalties = hasSafetyStock ? SafetyPenalties(terms!) : null;
        Range[] spans = model.Case.Continues ? [ServiceTarget.HorizonOf(model), model.Case.Horizon..] : [Range.All];
        Limits = [.. spans.SelectMany(span => model.Targets.Select(target => LimitOf(target, span, terms!)))];
    }

    /// <summary>By period; null if there is no safety stock.</summary>
    public SparseEntry[][]? Penalties { get; }

    /// <summary>One for each target, and then the same for any periods after the horizon.</summary>
    public MeanLimit[] Limits { get; }

    public bool IsEmpty => Penalties is null && Limits.Length == 0;

    /// <summary>Whether the limits ask for just what the targets do.</summary>
    public bool AreLimitsExact => !model.Targets.Any(target => target.MayBeOwed);

    /// <summary>For a unit below the safety stock at the end of a period.</summary>
    public double SafetyCost(int period, int point) => safetyCosts[period].GetValueOrDefault(point);

    /// <summary>By period: the penalties, and a cost for each unit that counts against a limit.</summary>
    public SparseEntry[][] With(IReadOnlyList<double> limitCosts)
    {
        IEnumerable<SparseEntry> OfLimits(int period) =>
            Limits
                .Zip(limitCosts)
                .SelectMany(limit => limit.First.Columns[period].Select(column => new SparseEntry(column, limit.Second)));
        return [.. model.Periods.Select((_, period) => (SparseEntry[])[.. Penalties?[period] ?? [], .. OfLimits(period)])];
    }

    private MeanLimit LimitOf(ServiceTarget target, Range span, SupplyTerms terms)
    {
        (int first, int count) = span.GetOffsetAndLength(model.Periods.Length);
        int[][] columns = [.. target.Unserved.Select((own, period) => period >= first && period < first + count ? own : [])];
        Supply supply = terms[target.Market];
        double holding = model.Case.Periods.Sum(period =>
            Math.Abs(period.HoldingCost[target.Market.Site, target.Market.Product])
        );
        double demand = target.Demand.Average();
        double dearest = (supply.UnitCost * (1 + (supply.Rule.Least / demand))) + holding + (supply.Rule.SetupCost / demand);
        dearest += model.Case.Periods.Sum(period => period.HoldingCost.Values.Max()) / model.Case.Products.Count;
        return new MeanLimit(columns, (1 - target.Rate) * target.DemandIn(span), MostServiceCost * (dearest > 0 ? dearest : 1));
    }

    private SparseEntry[][] SafetyPenalties(SupplyTerms terms)
    {
        bool isCertain = model.Lattice.Layers.All(layer => layer.Outcomes == 1);
        var later = new Dictionary<int, double>();
        var penalties = new SparseEntry[model.Periods.Length][];
        for (int period = penalties.Length - 1; period >= 0; period--)
        {
            var own = new List<SparseEntry>();
            Activity[] activities = model.Periods[period].Activities;
            for (int column = activities.Length - 1; column >= 0; column--)
            {
                (ActivityKind kind, int site, int product) = activities[column];
                int point = model.Case.PointOf(site, product);
                if (kind == ActivityKind.BelowSafety)
                {
                    double cost = SafetyCostAt(period, new SiteProduct(site, product), terms, isLast: !later.ContainsKey(point));
                    cost *= model.Periods[period].Discount * (isCertain ? CertainFactor : 1);
                    own.Add(new SparseEntry(column, safetyCosts[period][point] = cost));
                    later[point] = later.GetValueOrDefault(point) + cost;
                }
                else if (kind == ActivityKind.Lose && isCertain && later.TryGetValue(point, out double saved))
                {
                    // A sale that is refused would spare the later penalties.
                    own.Add(new SparseEntry(column, saved));
                }
            }

            penalties[period] = [.. own];
        }

        return penalties;
    }

    /// <summary>
    /// Twice what a unit costs to hold between two orders, so that the stock is as often above its level as below when an order
    /// comes in. The last unit must also pay for itself.
    /// </summary>
    private double SafetyCostAt(int period, SiteProduct point, SupplyTerms terms, bool isLast)
    {
        (double unitCost, LotRule rule) = terms[point];
        double holding = Math.Max(
            model.Case.Periods[period].HoldingCost[point.Site, point.Product],
            1e-3 * Math.Max(unitCost, 1e-3)
        );
        double demand = Math.Max(MeanDemandOf(point), 1e-9);
        double cycle = Math.Clamp(
            Math.Max(Math.Sqrt(2 * rule.SetupCost / (holding * demand)), rule.Least / demand),
            1,
            model.Periods.Length
        );
        double unsold = isLast ? Math.Max(0, unitCost - model.Case.SalvageValue[point.Site, point.Product]) : 0;
        return 2 * ((holding * cycle) + unsold);
    }

    /// <summary>A site without demand of its own is taken to pass on its safety stock in a period.</summary>
    private double MeanDemandOf(SiteProduct point)
    {
        double QuantityIn(Period period) =>
            period.Scenarios.Average(scenario => double.MaxNumber(scenario.Draws[0].Quantity[point.Site, point.Product], 0));
        double own = demands.TryGetValue(point, out double known)
            ? known
            : demands[point] = model.Case.Periods.Average(QuantityIn);
        return own > 0 ? own : model.Case.Periods.Max(period => period.SafetyStock[point.Site, point.Product]);
    }
}
