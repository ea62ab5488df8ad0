using Stockroute.Policies;
using Stockroute.Sddp.Training;

namespace Stockroute.Results;

/// <summary>What a solve found. A figure that could not be established is null.</summary>
internal sealed record Solution
{
    public required SolveStatus Status { get; init; }

    /// <summary>No policy earns more. Risk-adjusted when the case is.</summary>
    public double? ProfitBound { get; init; }

    public double? ExpectedProfit { get; init; }

    /// <summary>The 95% half-width of <see cref="ExpectedProfit"/>; 0 when every path was evaluated.</summary>
    public double? ExpectedProfitError { get; init; }

    /// <summary>On new draws from the case's distributions; the expected profit if it has none.</summary>
    public Figure? FreshProfit { get; init; }

    /// <summary>What the bound and the gap are about, in words, unless that is the case itself.</summary>
    public string? GapCovers { get; init; }

    /// <summary>Likely slips in the case, and reasons to doubt these figures.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The policy's nested risk-adjusted profit: only for a risk-averse case whose every path was evaluated.</summary>
    public double? RiskAdjustedProfit { get; init; }

    public double? Gap { get; init; }

    /// <summary>The number of paths behind the policy's figures.</summary>
    public int Paths { get; init; }

    /// <summary>Whether those are all the paths that there are.</summary>
    public bool IsExact { get; init; }

    public int Iterations { get; init; }

    public IReadOnlyList<SolveProgress> Log { get; init; } = [];

    /// <summary>From 1: the first period in which the plan winds down, because the case stops.</summary>
    public int? FirstDistorted { get; init; }

    public Policy? Policy { get; init; }

    /// <summary>One entry for each outcome of the first period; empty if the run ended before there was a policy.</summary>
    public IReadOnlyList<PeriodPlan> FirstPeriod { get; init; } = [];

    /// <summary>Only when it was asked for, and the policy could be simulated.</summary>
    public Outlook? Outlook { get; init; }

    /// <summary>One for each site and product that has a target.</summary>
    public IReadOnlyList<FillRateRow> FillRates { get; init; } = [];

    /// <summary>Null until the policy has been reviewed.</summary>
    public SupplyPlan? Supply { get; init; }

    /// <summary>In about microseconds: what the training took.</summary>
    public double Work { get; init; }

    /// <summary>The same for following the policy along one path.</summary>
    public double WorkPerPath { get; init; } = 1;

    /// <summary>Comes with the outlook.</summary>
    public CapacityTable? Capacities { get; init; }

    /// <summary>For an infeasible case, what collides: a heading and then a line for each party, in the case's words.</summary>
    public IReadOnlyList<string> Conflict { get; init; } = [];
}

/// <summary>The state of a solve after an iteration. Until the run ends, the policy's figures are running estimates.</summary>
public sealed record SolveProgress(
    int Iteration,
    double Seconds,
    double? ProfitBound,
    double? ExpectedProfit,
    double? ExpectedProfitError,
    double? Gap
);
