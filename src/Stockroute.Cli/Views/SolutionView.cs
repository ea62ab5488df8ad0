using Stockroute.Cases;
using Stockroute.Cli.Output;
using Stockroute.Releases;
using Stockroute.Reports;
using Stockroute.Results;
using Stockroute.Sddp.Training;
using Stockroute.Tables.Spellings;

namespace Stockroute.Cli.Views;

/// <summary>The result of a solve. The folder is where its files were written, if they were.</summary>
internal sealed class SolutionView(Solution solution, Case @case, TimeSpan elapsed, string? folder) : IView
{
    private readonly Money money = Money.Of(@case);
    private readonly PeriodCalendar? calendar = @case.Settings.Calendar;

    /// <summary>The warnings that the solve itself added. Those about the case were shown before it began.</summary>
    public IReadOnlyList<string> Doubts { get; init; } = [];

    private bool IsRiskAverse => @case.Settings.RiskWeight > 0;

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
        json.Text("currency", money.Currency);
        json.Objects("decisions", OpeningDecision.DecisionsOf(solution), decision =>
            json.Fields(SolutionTables.FieldsOf(decision))
        );
    }

    public void Print(IPrinter printer)
    {
        if (solution.Status == SolveStatus.Infeasible)
        {
            return;
        }

        if (HasPlan)
        {
            var supply = new SupplyView(solution, solution.Supply!, @case);
            supply.PrintReleases(printer);
            PrintOtherDecisions(printer);
            printer.Line(WhereTheRestIs());
            printer.Line();
            supply.PrintAttention(printer);
            PrintFillRates(printer);
            supply.PrintFigures(printer);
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
            ? "Add --out DIR for every order with its reason, and a report."
            : $"Every order is in {Path.Combine(folder, "releases.csv")}, with its reason.";

    /// <summary>What is no order but must still be acted on, and how the orders change with the outcome if they do.</summary>
    private void PrintOtherDecisions(IPrinter printer)
    {
        bool IsShown(DecisionKind kind) =>
            kind switch
            {
                DecisionKind.Make or DecisionKind.Order or DecisionKind.Ship => solution.Supply!.DependsOnOutcome,
                DecisionKind.Sell => PlanLine.SetsPrices(@case),
                _ => kind is DecisionKind.Dispose or DecisionKind.Shortfall,
            };

        new PlanView(solution.FirstPeriod, money).PrintSome(printer, IsShown);
    }

    private void PrintFillRates(IPrinter printer)
    {
        int count = solution.FillRates.Count;
        if (count > 0)
        {
            printer.Heading(
                count > FillRateLines.Most ? $"Fill rates: the lowest of {count:N0} beside their targets" : "Fill rates"
            );
            printer.Table(new TextTable(FillRateLines.Header(money), 2, [.. FillRateLines.Lowest(solution.FillRates)]));
            printer.Line();
        }
    }

    private void PrintFigures(IPrinter printer)
    {
        printer.Heading($"Expected profit  {ExpectedProfit()}");
        if (solution is { GapCovers: not null, FreshProfit: { Error: { } error } fresh } && fresh.Mean != solution.ExpectedProfit)
        {
            var range = $"{Figures.Amount(fresh.Mean - error)} to {Figures.Amount(fresh.Mean + error)}";
            printer.Line($"On fresh draws   {money.Amount(fresh.Mean)} (95% range {range})");
        }

        if (solution.Supply?.Gain is { } gain)
        {
            var size = gain.Profit with { Mean = Math.Abs(gain.Profit.Mean) };
            printer.Line(
                $"Beside the rule  {money.Amount(size)} {(gain.Profit.Mean < 0 ? "less" : "more")} than a tuned safety-stock rule"
            );
        }

        if (solution.RiskAdjustedProfit is { } riskAdjusted)
        {
            printer.Line($"Risk-adjusted    {money.Amount(riskAdjusted)}");
        }

        if (solution.ProfitBound is { } bound)
        {
            var meaning = IsRiskAverse ? "risk-adjusted; no policy does better" : "no policy can expect more";
            meaning += @case.Continues ? ", counting what it leaves for later" : "";
            printer.Line($"Profit bound     {money.Amount(bound)} ({meaning})");
        }

        printer.Line($"Gap              {Gap()}");
        if (solution.GapCovers is { } covered)
        {
            printer.Line($"The bound and the gap are for {covered}.");
        }

        if (Labels.Ending(solution, @case) is { Length: > 0 } ending)
        {
            printer.Line(ending);
        }
    }

    private string ExpectedProfit()
    {
        if (solution.ExpectedProfit is not { } profit)
        {
            return Doubts.Count > 0 ? "not known: see the warning" : "not known: the run ended before the policy was evaluated";
        }

        var mean = money.Amount(profit);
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

        return IsRiskAverse && solution.ExpectedProfit is not null
            ? "no valid gap: with risk aversion it needs every path evaluated"
            : "not known";
    }
}
