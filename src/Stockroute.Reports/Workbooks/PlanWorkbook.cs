using Stockroute.Cases;
using Stockroute.Results;
using Stockroute.Tables;
using Stockroute.Tables.Spellings;

namespace Stockroute.Reports.Workbooks;

/// <summary>A solve's tables as one workbook, with the summary first.</summary>
internal static class PlanWorkbook
{
    public const string Name = "plan.xlsx";

    private const string Amount = "#,##0.00##";

    public static void Write(Stream stream, Solution solution, Case @case, int rowsPerSheet = FileLimits.SheetRows)
    {
        using var writer = new WorkbookWriter(stream, rowsPerSheet);
        var summary = new ResultTable("summary", _ => Summarize(writer, solution, @case));
        writer.Add(summary, title => new ColumnLook(title == "meaning" ? 90 : 24, null));
        foreach (ResultTable table in SolutionTables.Of(solution))
        {
            writer.Add(DatedTable.Of(table, @case.Settings.Calendar), LookOf);
        }

        writer.Finish();
    }

    private static ColumnLook LookOf(string column) =>
        column switch
        {
            "period" or "draw" or "iteration" => new ColumnLook(10, "0"),
            "probability" or "share_full" or "target" or "reached" or "reached_error" => new ColumnLook(12, "0.0#%"),
            "gap" => new ColumnLook(12, "0.0000%"),
            "site" or "to" or "product" or "scenario" or "kind" or "source" or "decision" or "measure" or "basis" =>
                new ColumnLook(20, WorkbookWriter.TextFormat),
            _ => new ColumnLook(16, Amount),
        };

    private static void Summarize(WorkbookWriter sheet, Solution solution, Case @case)
    {
        void Row(string item, Action value, string meaning)
        {
            sheet.Text(item);
            value();
            sheet.Text(meaning);
            sheet.EndRow();
        }

        bool isRiskAverse = @case.Settings.RiskWeight > 0;
        sheet.Header("item", "value", "meaning");
        Row(
            "Expected profit",
            () => sheet.Number(solution.ExpectedProfit, "#,##0.00"),
            "The policy's mean profit over the whole season, discounted."
        );
        Row(
            "Its 95% half-width",
            () => sheet.Number(solution.ExpectedProfitError, "#,##0.00"),
            "How uncertain that mean is; 0 if every path was evaluated."
        );
        Row(
            "Profit bound",
            () => sheet.Number(solution.ProfitBound, "#,##0.00"),
            isRiskAverse ? "No policy has a higher risk-adjusted profit." : "No policy can expect more."
        );
        Row(
            "Gap",
            () => sheet.Number(solution.Gap, "0.0000%"),
            solution.Gap is null ? "None could be shown." : "The policy is at most this far from the best possible."
        );
        if (solution.GapCovers is string covered)
        {
            Row(
                "On fresh draws",
                () => sheet.Number(solution.FreshProfit?.Mean, "#,##0.00"),
                $"From the distributions. The bound and the gap are for {covered}."
            );
        }

        foreach (string warning in solution.Warnings)
        {
            Row("Warning", () => sheet.Text(null), warning);
        }

        Row("Status", () => sheet.Text(Keywords.Of(solution.Status)), "Why the solve stopped.");
        Row(
            "Periods",
            () => sheet.Number(@case.Horizon),
            "The sheet decisions says what to do in the first, and outlook how the rest should go."
        );
        if (@case.Settings.Calendar is PeriodCalendar calendar)
        {
            Row("First day", () => sheet.Date(calendar.Start), "");
            Row("Last day", () => sheet.Date(calendar.StartOf(@case.Horizon).AddDays(-1)), "");
        }

        IReadOnlyList<ProfitItem> breakdown = solution.Outlook?.Breakdown ?? [];
        foreach (var source in breakdown.GroupBy(item => item.Source).OrderBy(group => group.Key))
        {
            double amount = source.Sum(item => item.Amount);
            Row(Labels.Of(source.Key), () => sheet.Number(amount, "#,##0.00"), "Its part in the expected profit.");
        }
    }
}
