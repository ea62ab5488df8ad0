using Stockroute.Cli.Output;
using Stockroute.Reports;
using Stockroute.Results;
using Stockroute.Sddp.Training;
using Stockroute.Tables.Spellings;

namespace Stockroute.Cli.Views;

/// <summary>The result of a solve. The folder is where its files were written, if they were.</summary>
internal sealed class SolutionView(
    Solution solution,
    bool isRiskAverse,
    TimeSpan elapsed,
    string? folder,
    PeriodCalendar? calendar = null
) : IView
{
    /// <summary>The warnings that the solve itself added. Those about the case were shown before it began.</summary>
    public IReadOnlyList<string> Doubts { get; init; } = [];

    /// <summary>What the end of the case does to the plan, if anything.</summary>
    public string Ending { get; init; } = "";

    public bool Continues { get; init; }

    private bool HasPlan => solution.FirstPeriod.Count > 0;

    public IEnumerable<string> Problems()
    {
        if (solution.Status == SolveStatus.Infeasible)
        {
            return solution.Conflict.Count > 0
                ? solution.Conflict.Select((line, index) => index == 0 ? line : "  " + line)
                : ["No plan can meet all of this case's constraints."];
        }

        return HasPlan ? Doubts.Select(doubt => $"Warning: {doubt}") : ["The run ended before it had a plan."];
    }

    public void WriteJson(JsonFields json)
    {
        json.Text("status", Keywords.Of(solution.Status));
        json.Number("profit_bound", solution.ProfitBound);
        json.Number("expected_profit", solution.ExpectedProfit);
        json.Number("expected_profit_error", solution.ExpectedProfitError);
        json.Number("gap", solution.Gap);
        json.Number("iterations", solution.Iterations);
        json.Number("seconds", Math.Round(elapsed.TotalSeconds, 3));
        json.Text("gap_covers", solution.GapCovers is null ? "case" : "samples");
        json.Number("fresh_profit", solution.FreshProfit?.Mean);
        json.Number("fresh_profit_error", solution.FreshProfit?.Error);
        json.Texts("warnings", solution.Warnings);
        json.Text("start", calendar is null ? null : PeriodCalendar.Text(calendar.Start));
        json.Number("distorted_from", solution.FirstDistorted);
        json.Objects("fill_rates", solution.FillRates, row => json.Fields(SolutionTables.FieldsOf(row)));
    }

    public void Print(IPrinter printer)
    {
        if (solution.Status == SolveStatus.Infeasible)
        {
            return;
        }

        if (HasPlan)
        {
            new PlanView(solution.FirstPeriod).Print(printer, Labels.Period(1, calendar), WhereTheRestIs());
            PrintFillRates(printer);
            PrintFigures(printer);
            printer.Line();
        }

        printer.Line(ProgressView.Ending(solution.Status, solution.Iterations, elapsed));
        if (HasPlan && folder is not null)
        {
            printer.Line($"Results are in {folder}");
        }
    }

    private string WhereTheRestIs() =>
        folder is null
            ? "Add --out DIR for every decision in full."
            : $"Every decision is in {Path.Combine(folder, "decisions.csv")}";

    private void PrintFillRates(IPrinter printer)
    {
        int count = solution.FillRates.Count;
        if (count > 0)
        {
            printer.Heading(
                count > FillRateLines.Most ? $"Fill rates: the lowest of {count:N0} beside their targets" : "Fill rates"
            );
            printer.Table(new TextTable(FillRateLines.Header, 2, [.. FillRateLines.Lowest(solution.FillRates)]));
        }
    }

    private void PrintFigures(IPrinter printer)
    {
        printer.Heading($"Expected profit  {ExpectedProfit()}");
        if (solution is { GapCovers: not null, FreshProfit: { Error: { } error } fresh } && fresh.Mean != solution.ExpectedProfit)
        {
            var range = $"{Figures.Amount(fresh.Mean - error)} to {Figures.Amount(fresh.Mean + error)}";
            printer.Line($"On fresh draws   {Figures.Amount(fresh.Mean)} (95% range {range})");
        }

        if (solution.RiskAdjustedProfit is { } riskAdjusted)
        {
            printer.Line($"Risk-adjusted    {Figures.Amount(riskAdjusted)}");
        }

        if (solution.ProfitBound is { } bound)
        {
            var meaning = isRiskAverse ? "risk-adjusted; no policy does better" : "no policy can expect more";
            meaning += Continues ? ", counting what it leaves for later" : "";
            printer.Line($"Profit bound     {Figures.Amount(bound)} ({meaning})");
        }

        printer.Line($"Gap              {Gap()}");
        if (solution.GapCovers is { } covered)
        {
            printer.Line($"The bound and the gap are for {covered}.");
        }

        if (Ending != "")
        {
            printer.Line(Ending);
        }
    }

    private string ExpectedProfit()
    {
        if (solution.ExpectedProfit is not { } profit)
        {
            return Doubts.Count > 0 ? "not known: see the warning" : "not known: the run ended before the policy was evaluated";
        }

        var mean = Figures.Amount(profit);
        var paths = Figures.Count(solution.Paths, "path");
        if (solution.IsExact)
        {
            return solution.GapCovers is null
                ? $"{mean} (exact: every scenario path was evaluated)"
                : $"{mean} (over every path through the samples)";
        }

        return solution.ExpectedProfitError is { } error && double.IsFinite(error)
            ? $"{mean} (95% range {Figures.Amount(profit - error)} to {Figures.Amount(profit + error)}; {paths})"
            : $"{mean} (from {paths}, too few for a range)";
    }

    private string Gap()
    {
        if (solution.Gap is { } gap)
        {
            return Figures.Gap(gap);
        }

        return isRiskAverse && solution.ExpectedProfit is not null
            ? "no valid gap: with risk aversion it needs every path evaluated"
            : "not known";
    }
}
