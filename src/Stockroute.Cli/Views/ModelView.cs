using Stockroute.Cli.Output;
using Stockroute.Reports;
using Stockroute.Results;
using Stockroute.Sddp.Modeling;
using Stockroute.Sddp.Training;

namespace Stockroute.Cli.Views;

/// <summary>
/// The result of solving a StochOptFormat file. A validation scenario has no total if some node had no feasible decision.
/// </summary>
internal sealed class ModelView(GraphPolicy policy, IReadOnlyList<double?> totals, TimeSpan elapsed, string? folder) : IView
{
    public IEnumerable<string> Problems()
    {
        if (policy.Status == SolveStatus.Infeasible)
        {
            return ["The model is infeasible: no policy meets every constraint in every outcome."];
        }

        var failed = totals.Index().Where(total => total.Item is null).Select(total => total.Index + 1);
        return failed.Select(number => $"In validation scenario {number}, the policy meets a node with no feasible decision.");
    }

    public void WriteJson(JsonFields json)
    {
        json.Text("status", Keywords.Of(policy.Status));
        json.Number("objective_bound", policy.Result.Bound);
        json.Number("expected_objective", policy.Result.ExpectedObjective);
        json.Number("expected_objective_error", policy.Result.ExpectedObjectiveError);
        json.Number("gap", policy.Result.Gap);
        json.Number("iterations", policy.Result.Iterations);
        json.Number("seconds", Math.Round(elapsed.TotalSeconds, 3));
        json.Objects("validation_scenarios", totals, total => json.Number("objective", total));
    }

    public void Print(IPrinter printer)
    {
        var result = policy.Result;
        if (policy.Status == SolveStatus.Infeasible)
        {
            return;
        }

        Figure? objective = result.ExpectedObjective is { } mean ? new Figure(mean, result.ExpectedObjectiveError) : null;
        printer.Heading($"Expected objective  {Figures.Amount(objective)}");
        printer.Line($"Objective bound     {Figures.Amount(result.Bound)} (no policy can expect better)");
        printer.Line($"Gap                 {(result.Gap is { } gap ? Figures.Gap(gap) : "not known")}");
        if (totals.Count > 0)
        {
            var verdict = totals.Contains(null) ? "not feasible on all" : $"mean {Figures.Amount(totals.Average())} over";
            printer.Line($"Validation          {verdict} {Figures.Count(totals.Count, "scenario")}");
        }

        printer.Line();
        printer.Line(ProgressView.Ending(policy.Status, result.Iterations, elapsed));
        if (folder is not null)
        {
            printer.Line($"Results are in {folder}");
        }
    }
}
