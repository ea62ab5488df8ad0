using Stockroute.Cases;
using Stockroute.Cases.Format;
using Stockroute.Model;
using Stockroute.Policies;
using Stockroute.Releases;
using Stockroute.Results;
using Stockroute.Simulation;
using Stockroute.Solving;

namespace Stockroute.Studies;

internal enum ServicePlanKind
{
    /// <summary>The case's own.</summary>
    Policy,
    LessStock,
    MoreService,
    SafetyStock,
}

/// <summary>A plan's service and stock, and how much more it earns than the case's own, at the case's own costs.</summary>
internal sealed record ServicePoint(ServicePlanKind Kind, SupplyFigures Figures, Figure ProfitChange);

/// <summary>
/// Traces stock against service. Each plan is the best for another cost of holding, or for other fill rates.
/// All meet the same paths.
/// </summary>
internal sealed class ServiceStudy(Study study, int? pathCount)
{
    private const double LowestRate = 0.93;
    private const double HighestRate = 0.9995;
    private const int MostLeanSteps = 4;

    /// <summary>For a period, as a share of the goods' value: stands in for a holding cost that is 0.</summary>
    private const double LeastHolding = 0.002;

    private readonly List<ServicePoint> points = [];
    private PathSet? paths;
    private MeanLedger? own;

    private static double[] MissedShares => [0.5, 0.2];

    public int Paths => paths?.Count ?? 0;

    /// <summary>By fill rate, with the rule last. Once cancelled, it has the plans so far.</summary>
    /// <exception cref="CannotSolveException">No demand has a given price.</exception>
    public IReadOnlyList<ServicePoint> Run()
    {
        if (
            !study.Case.Periods.Any(period =>
                period.Scenarios.Any(scenario => scenario.Draws[0].Quantity.Values.Any(units => units > 0))
            )
        )
        {
            throw new CannotSolveException(
                "A fill rate needs demand with a quantity, and in this case the plan sets every price."
            );
        }

        try
        {
            Trace();
        }
        catch (OperationCanceledException) when (study.IsCancelled)
        {
            // The plans so far stand.
        }

        return
        [
            .. points
                .OrderBy(point => point.Kind == ServicePlanKind.SafetyStock)
                .ThenBy(point => point.Figures.FillRate)
                .ThenBy(point => point.Figures.StockValue),
        ];
    }

    /// <summary>Demand that must be met in full stays so.</summary>
    private static Case WithFillRates(Case @case, Func<SiteProduct, double, double> rateOf)
    {
        Scenario Change(Scenario scenario)
        {
            Conditions first = scenario.Draws[0];
            ByProduct<double> rates = ByProduct.Of(@case.Sites.Count, @case.Products.Count, (site, product) =>
                double.IsNaN(first.Quantity[site, product]) || FixedDemand.At(first, site, product).Unserved == Unserved.Forbidden
                    ? first.FillRate[site, product]
                    : rateOf(new SiteProduct(site, product), first.FillRate[site, product])
            );
            return scenario with { Draws = [.. scenario.Draws.Select(draw => draw.With(CaseFormat.Rules.FillRate, rates))] };
        }

        return @case with
        {
            Periods = [.. @case.Periods.Select(period => period with { Scenarios = [.. period.Scenarios.Select(Change)] })],
        };
    }

    private void Trace()
    {
        TrainedCase trained = Train(study.Case, "the case's own plan");
        int usual = (int)Math.Clamp(2e6 / trained.WorkPerPath, 24, 1000);
        paths = PathSet.Stratified(
            study.File.AnswersForDistributions ? study.File : null,
            trained.Model,
            pathCount,
            usual,
            study.Seed
        );
        double rate = Add(ServicePlanKind.Policy, Study.PolicyOf(trained));
        if (study.TuneSafetyStock(trained.Model) is Policy rule)
        {
            Add(ServicePlanKind.SafetyStock, rule);
        }

        double reached = rate;
        for (int step = 1; step <= MostLeanSteps && (step == 1 || reached > LowestRate); step++)
        {
            reached = Add(ServicePlanKind.LessStock, Study.PolicyOf(Train(Leaner(step), "a plan with less stock")));
        }

        for (int step = -1; step >= -2 && rate < HighestRate; step--)
        {
            reached = Add(ServicePlanKind.MoreService, Study.PolicyOf(Train(Leaner(step), "a plan with more service")));
        }

        // Where it is not the cost of holding that limits service, only a target raises it.
        foreach (double share in rate < HighestRate && 1 - reached > 0.8 * (1 - rate) ? MissedShares : [])
        {
            Dictionary<SiteProduct, double> targets = Targets(new SupplyNetwork(trained.Model, study.File.Routes), share);
            Case changed = WithFillRates(study.Case, (market, given) =>
                double.MaxNumber(given, targets.GetValueOrDefault(market, double.NaN))
            );
            Add(ServicePlanKind.MoreService, Study.PolicyOf(Train(changed, "a plan with more service")));
        }
    }

    /// <summary>
    /// Each market may miss this share of what it misses today, apart from the periods before any order can arrive.
    /// </summary>
    private Dictionary<SiteProduct, double> Targets(SupplyNetwork network, double share)
    {
        var targets = new Dictionary<SiteProduct, double>();
        foreach ((int item, int point) in network.Items.Index())
        {
            var market = new SiteProduct(network.SiteOf(point), network.ProductOf(point));
            int lead = study.File.Routes.LeadFromStock(market.Site, market.Product);
            LedgerEntry[] entries = [.. own!.Entries.Take(network.Case.Horizon).Select(period => period[item].Mean)];
            double missed = entries.Select((entry, period) => (period < lead ? 1 : share) * entry.Unserved).Sum();
            if (missed > 0)
            {
                targets[market] = 1 - (missed / entries.Sum(entry => entry.Wanted));
            }
        }

        return targets;
    }

    private TrainedCase Train(Case @case, string activity) =>
        study.Train(@case, activity) ?? throw new OperationCanceledException();

    /// <summary>
    /// Each step triples the cost of holding, and doubles what any fill rate lets go unserved. One below 0 does the reverse.
    /// </summary>
    private Case Leaner(int step)
    {
        Case @case = study.Case;
        double CostOf(Period period, int site, int product)
        {
            double value = study.File.Routes.CostAt(site, product);
            double given = period.HoldingCost[site, product];
            return Math.Pow(3, step) * (given > 0 || double.IsInfinity(value) ? Math.Max(0, given) : LeastHolding * value);
        }

        Period Dearer(Period period) =>
            period.With(
                CaseFormat.HoldingCost,
                ByProduct.Of(@case.Sites.Count, @case.Products.Count, (site, product) => CostOf(period, site, product))
            );
        Case dearer = @case with { Periods = [.. @case.Periods.Select(Dearer)] };
        return WithFillRates(dearer, (_, given) => Math.Max(given / 2, 1 - (Math.Pow(2, step) * (1 - given))));
    }

    /// <summary>Returns its fill rate.</summary>
    private double Add(ServicePlanKind kind, Policy policy)
    {
        var network = new SupplyNetwork(policy.Model, study.File.Routes);
        MeanLedger ledger = MeanLedger.Of(network, policy, paths!, study.Threads, trueCase: study.Case);
        own ??= ledger;
        Figure change = Scorecard.AdvantageOf(paths!.Kind, ledger.Paths, own.Paths);
        SupplyFigures figures = ledger.Figures();

        // A plan that needs as much stock as another for no more service adds nothing to the curve.
        bool IsAsGood(ServicePoint other) =>
            other.Kind != ServicePlanKind.SafetyStock
            && other.Figures.StockValue <= 1.0001 * figures.StockValue
            && !(other.Figures.FillRate < figures.FillRate - 1e-5);
        if (kind == ServicePlanKind.SafetyStock || !points.Exists(IsAsGood))
        {
            points.Add(new ServicePoint(kind, figures, change));
        }

        return figures.FillRate ?? 1;
    }
}
