using System.Globalization;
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
        string money = MoneyFormat(@case.Settings.Currency);
        ColumnLook Look(string column) => LookOf(column, money);
        writer.Add(SupplyTables.Releases(solution.Supply, @case.Settings), Look);
        if (solution.Supply is SupplyPlan plan)
        {
            writer.Add(
                Grid(writer, plan, @case),
                title => title is "site" or "product" or "line" ? Look(title) : new(11, null),
                frozenColumns: 3
            );
        }

        writer.Add(SupplyTables.Targets(solution.Supply, @case.Settings.Calendar), Look);
        foreach (ResultTable table in SolutionTables.Of(solution))
        {
            writer.Add(DatedTable.Of(table, @case.Settings.Calendar), Look);
        }

        writer.Finish();
    }

    /// <summary>Only letters and currency signs go into a format, in which other characters have meanings.</summary>
    private static string MoneyFormat(string? currency)
    {
        static bool IsPlain(char letter) =>
            char.IsLetter(letter) || char.GetUnicodeCategory(letter) == UnicodeCategory.CurrencySymbol;
        string plain = string.Concat((currency ?? "").Where(IsPlain).Take(12));
        return plain == "" ? "#,##0.00" : $"#,##0.00\" {plain}\"";
    }

    private static ResultTable Grid(WorkbookWriter sheet, SupplyPlan plan, Case @case)
    {
        string TitleOf(int period) =>
            @case.Settings.Calendar is PeriodCalendar calendar ? PeriodCalendar.Text(calendar.StartOf(period)) : $"{period + 1}";
        string[] header = ["site", "product", "line", .. Enumerable.Range(0, @case.Horizon).Select(TitleOf)];
        var rows = GridLine.ItemsOf(plan).SelectMany(_ => GridLine.All, (item, line) => new { item, line });
        return ResultTable.Of("grid", rows, header, (_, row) =>
        {
            sheet.Text(row.item.Site);
            sheet.Text(row.item.Product);
            sheet.Text(row.line.Name);
            Array.ForEach(row.item.Periods, period => sheet.Number(row.line.Read(period), row.line.IsShare ? "0%" : "#,##0.0"));
        });
    }

    private static ColumnLook LookOf(string column, string money) =>
        column switch
        {
            "period" or "due_period" or "draw" or "iteration" => new ColumnLook(10, "0"),
            "probability" or "fill_rate" or "share_full" or "target" or "reached" or "reached_error" => new ColumnLook(
                12,
                "0.0#%"
            ),
            "value" or "amount" or "point_cost" or "profit_bound" or "expected_profit" => new ColumnLook(20, money),
            "reason" => new ColumnLook(110, WorkbookWriter.TextFormat),
            "line" => new ColumnLook(22, WorkbookWriter.TextFormat),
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
        string money = MoneyFormat(@case.Settings.Currency);
        sheet.Header("item", "value", "meaning");
        Row(
            "Expected profit",
            () => sheet.Number(solution.ExpectedProfit, money),
            "The policy's mean profit over the whole season, discounted."
        );
        Row(
            "Its 95% half-width",
            () => sheet.Number(solution.ExpectedProfitError, money),
            "How uncertain that mean is; 0 if every path was evaluated."
        );
        Row(
            "Profit bound",
            () => sheet.Number(solution.ProfitBound, money),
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
                () => sheet.Number(solution.FreshProfit?.Mean, money),
                $"From the distributions. The bound and the gap are for {covered}."
            );
        }

        if (solution.Supply is SupplyPlan plan)
        {
            Row("Fill rate", () => sheet.Number(plan.Figures.FillRate, "0.0%"), "The share of demand that is served on time.");
            Row("Stock value", () => sheet.Number(plan.Figures.StockValue, money), "At cost, at the end of an average period.");
            Row(
                "Cover",
                () => sheet.Number(plan.Figures.Cover, "0.0"),
                "The periods of customers' demand that this stock is worth."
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
            "The sheet releases has the orders for the first, and grid shows how each item should go in all."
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
            Row(Labels.Of(source.Key), () => sheet.Number(amount, money), "Its part in the expected profit.");
        }
    }
}
