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
/// Traces stock against service. Leaner plans are the best ones for a higher cost of holding, and those with more service are the
/// best that meet a higher fill rate. All meet the same paths.
/// </summary>
internal sealed class ServiceStudy(Study study, int? pathCount)
{
    private const double LowestRate = 0.88;
    private const double HighestRate = 0.9995;
    private const int MostLeanSteps = 4;

    /// <summary>For a period, as a share of the goods' value: stands in for a holding cost that is 0.</summary>
    private const double LeastHolding = 0.002;

    private readonly List<ServicePoint> points = [];
    private PathSet? paths;
    private MeanLedger? own;

    public int Paths => paths?.Count ?? 0;

    /// <summary>By fill rate, with the rule last. Once cancelled, it has the plans so far.</summary>
    /// <exception cref="CannotSolveException">No demand has a given price.</exception>
    public IReadOnlyList<ServicePoint> Run()
    {
        if (!study.Case.Periods.Any(period => period.Scenarios.Any(scenario => scenario.Draws[0].Quantity.Values.Any(units => units > 0))))
        {
            throw new CannotSolveException("A fill rate needs demand with a quantity, and in this case the plan sets every price.");
        }

        try
        {
            Trace();
        }
        catch (OperationCanceledException) when (study.IsCancelled)
        {
            // The plans so far stand.
        }

        return [.. points.OrderBy(point => point.Kind == ServicePlanKind.SafetyStock).ThenBy(point => point.Figures.FillRate).ThenBy(point => point.Figures.StockValue)];
    }

    private static Case WithFillRates(Case @case, Func<FixedDemand, double, double> rateOf)
    {
        Scenario Change(Scenario scenario)
        {
            Conditions first = scenario.Draws[0];
            ByProduct<double> rates = ByProduct.Of(@case.Sites.Count, @case.Products.Count, (site, product) =>
                double.IsNaN(first.Quantity[site, product]) ? double.NaN : rateOf(FixedDemand.At(first, site, product), first.FillRate[site, product])
            );
            return scenario with { Draws = [.. scenario.Draws.Select(draw => draw.With(CaseFormat.Rules.FillRate, rates))] };
        }

        return @case with { Periods = [.. @case.Periods.Select(period => period with { Scenarios = [.. period.Scenarios.Select(Change)] })] };
    }

    private void Trace()
    {
        TrainedCase trained = Train(study.Case, "the case's own plan");
        int usual = (int)Math.Clamp(2e6 / trained.WorkPerPath, 24, 1000);
        paths = study.EvenPaths(trained.Model, pathCount, usual);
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

        foreach (double target in new[] { 1 - ((1 - rate) / 2), 1 - ((1 - rate) / 5) }.Where(_ => rate < HighestRate))
        {
            Case changed = WithFillRates(study.Case, (demand, given) => demand.Unserved == Unserved.Forbidden ? given : double.MaxNumber(given, target));
            Add(ServicePlanKind.MoreService, Study.PolicyOf(Train(changed, "a plan with more service")));
        }
    }

    private TrainedCase Train(Case @case, string activity) => study.Train(@case, activity) ?? throw new OperationCanceledException();

    /// <summary>Each step triples the cost of holding, and doubles what any fill rate lets go unserved.</summary>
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
            period.With(CaseFormat.HoldingCost, ByProduct.Of(@case.Sites.Count, @case.Products.Count, (site, product) => CostOf(period, site, product)));
        Case dearer = @case with { Periods = [.. @case.Periods.Select(Dearer)] };
        return WithFillRates(dearer, (_, given) => Math.Max(given / 2, 1 - (Math.Pow(2, step) * (1 - given))));
    }

    /// <summary>Returns its fill rate.</summary>
    private double Add(ServicePlanKind kind, Policy policy)
    {
        var network = new SupplyNetwork(policy.Model, study.File.Routes);
        MeanLedger ledger = MeanLedger.Of(network, policy, paths!, study.Threads, trueCase: study.Case);
        own ??= ledger;
        Figure change = Scorecard.MeanOf(paths!.Kind, ledger.Paths, path => ledger.Paths[path].WholeProfit - own.Paths[path].WholeProfit);
        points.Add(new ServicePoint(kind, ledger.Figures(), change));
        return points[^1].Figures.FillRate ?? 1;
    }
}
