using Stockroute.Analysis;
using Stockroute.Cases;
using Stockroute.Model;
using Stockroute.Results;
using Stockroute.Sddp.Training;
using Stockroute.Solving;

namespace Stockroute.Studies;

/// <summary>The model with some number of stages, and the step to it from the one with a stage fewer.</summary>
internal sealed record StageRow(int Stages, SolveStatus Status)
{
    /// <summary>Null if the model is infeasible.</summary>
    public SolveProgress? Result { get; init; }

    /// <summary>In expected profit.</summary>
    public double? Gain { get; init; }

    /// <summary>By condition of Theorem 1: what breaks it, or null. Empty for two stages, to which there is no step.</summary>
    public IReadOnlyList<string?> Breaks { get; init; } = [];

    public bool TheoremApplies { get; init; }

    /// <summary>By period: the mean of all that is ordered. Empty if the policy was not evaluated.</summary>
    public IReadOnlyList<double> Orders { get; init; } = [];
}

/// <param name="Rows">From two stages up.</param>
/// <param name="Departures">See <see cref="PaperModel.Departures"/>.</param>
/// <param name="HasOrders">Otherwise stages limit when goods reach the markets.</param>
internal sealed record StageTable(IReadOnlyList<StageRow> Rows, IReadOnlyList<string> Departures, bool HasOrders);

/// <summary>The paper's main result: what each further chance to order is worth.</summary>
internal static class StageStudy
{
    /// <exception cref="CannotSolveException">The case has one period.</exception>
    /// <exception cref="InfeasibleCaseException">Even the case itself has no plan.</exception>
    public static StageTable Run(Study study)
    {
        Case whole = study.File.Case;
        if (whole.Periods.Count < 2)
        {
            throw new CannotSolveException("A stage study needs a case of at least 2 periods.");
        }

        IReadOnlyList<string> departures = PaperModel.Departures(new CaseModel(whole));
        var rows = new List<StageRow>();
        Case? fewer = null;
        for (int stages = 2; stages <= whole.Periods.Count; stages++)
        {
            Case model = StageModels.Of(whole, stages);
            bool mayBeInfeasible = stages < whole.Periods.Count || rows.Exists(row => row.Result is not null);
            if (Solve(study, model, stages, mayBeInfeasible) is not StageRow row)
            {
                break;
            }

            string?[] breaks = fewer is null ? [] : Theorem.Check(model, fewer, stages);
            rows.Add(
                row with
                {
                    Gain = row.Result?.ExpectedProfit - rows.LastOrDefault()?.Result?.ExpectedProfit,
                    Breaks = breaks,
                    TheoremApplies = breaks.Length > 0 && departures.Count == 0 && breaks.All(broken => broken is null),
                }
            );
            fewer = model;
        }

        return new StageTable(rows, departures, StageModels.HasOrders(whole));
    }

    private static StageRow? Solve(Study study, Case model, int stages, bool mayBeInfeasible)
    {
        try
        {
            return study.Train(model, $"{stages} of {model.Periods.Count} stages", keepDecisions: true) is TrainedCase trained
                ? new StageRow(stages, trained.Result.Status) { Result = trained.Log[^1], Orders = OrdersOf(trained) }
                : null;
        }
        catch (InfeasibleCaseException) when (mayBeInfeasible)
        {
            return new StageRow(stages, SolveStatus.Infeasible);
        }
    }

    private static double[] OrdersOf(TrainedCase trained)
    {
        if (trained.Result.Evaluation is null)
        {
            return [];
        }

        return [.. trained.Model.Periods.Take(trained.Model.Case.Horizon).Select(MeanOrders)];

        double MeanOrders(PeriodModel period, int index)
        {
            var orders = period.Activities.Index().Where(column => column.Item.Kind == ActivityKind.Order);
            int[] columns = [.. orders.Select(column => column.Index)];
            List<WeightedDecision> decisions = WeightedDecision.AllIn(trained.Model, index, trained.Rollouts!);
            double ordered = decisions.Sum(decision => decision.Weight * columns.Sum(decision.Level));
            return ordered / decisions.Sum(decision => decision.Weight);
        }
    }
}
