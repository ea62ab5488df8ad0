using Stockroute.Cases.Draws;
using Stockroute.Results;
using Stockroute.Sddp.Training;
using Stockroute.Solving;
using Stockroute.Studies;

namespace Stockroute;

/// <summary>What a solve found. A figure that could not be established is null.</summary>
public sealed class PlanningResult
{
    private readonly Solution solution;
    private readonly PlanningPolicy? policy;

    private readonly Lazy<SupplyPlan?> supply;

    internal PlanningResult(Solution solution, CaseFile file, SolveRequest request)
    {
        supply = new(() =>
            new PlanReview(file, request, CancellationToken.None) { IsDetailed = true }
                .Of(solution)
                .Supply
        );
        this.solution = solution;
        policy = solution.Policy is null ? null : new PlanningPolicy(solution.Policy, file);
    }

    /// <summary>Why the solve ended.</summary>
    public SolveStatus Status => solution.Status;

    /// <summary>No policy earns more. Risk-adjusted when the case is.</summary>
    public double? ProfitBound => solution.ProfitBound;

    /// <summary>The policy's mean profit, never risk-adjusted.</summary>
    public double? ExpectedProfit => solution.ExpectedProfit;

    /// <summary>The 95% half-width of that mean; 0 when every path was evaluated.</summary>
    public double? ExpectedProfitError => solution.ExpectedProfitError;

    /// <summary>
    /// The policy's mean profit on new draws from the case's distributions; the expected profit if it has none.
    /// </summary>
    public double? FreshProfit => solution.FreshProfit?.Mean;

    /// <summary>The 95% half-width of that mean.</summary>
    public double? FreshProfitError => solution.FreshProfit?.Error;

    /// <summary>The case's own warnings, and any reasons to doubt these figures.</summary>
    public IReadOnlyList<string> Warnings => solution.Warnings;

    /// <summary>From the bound to the policy's lower confidence limit, as a fraction of the bound.</summary>
    public double? Gap => solution.Gap;

    /// <summary>From 1: the first period in which stock runs down because the case ends; null if there is none.</summary>
    public int? DistortedFrom => solution.FirstDistorted;

    /// <summary>One for each site and product that has a fill_rate.</summary>
    public IReadOnlyList<FillRateResult> FillRates => [.. solution.FillRates.Select(row => new FillRateResult(row))];

    /// <summary>The orders to release now. The first use of these or of the targets simulates the policy.</summary>
    public IReadOnlyList<Release> Releases => supply.Value?.Releases ?? [];

    /// <summary>For each stocked site, product and period.</summary>
    public IReadOnlyList<StockTarget> Targets => field ??= [.. supply.Value?.Targets ?? []];

    /// <summary>Completed in this solve.</summary>
    public int Iterations => solution.Iterations;

    /// <summary>For an infeasible case, what collides: a heading, and then a line for each party.</summary>
    public IReadOnlyList<string> Conflict => solution.Conflict;

    /// <summary>An infeasible case has none, nor has a solve that ended too early.</summary>
    public bool HasPolicy => policy is not null;

    /// <summary>The best that was found.</summary>
    /// <exception cref="InvalidOperationException"><see cref="HasPolicy"/> is false.</exception>
    public PlanningPolicy Policy =>
        policy ?? throw new InvalidOperationException(string.Join('\n', ["The solve ended without a policy.", .. Conflict]));
}
