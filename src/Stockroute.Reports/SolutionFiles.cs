using Stockroute.Results;

namespace Stockroute.Reports;

/// <summary>The CSV tables of a solve.</summary>
internal static class SolutionFiles
{
    public const string DecisionsName = "decisions.csv";
    public const string OutlookName = "outlook.csv";
    public const string ProfitName = "profit.csv";
    public const string CapacitiesName = "capacities.csv";
    public const string ConvergenceName = "convergence.csv";

    public static IReadOnlyList<string> Names { get; } = [DecisionsName, OutlookName, ProfitName, CapacitiesName, ConvergenceName];

    public static IReadOnlyList<ResultFile> Of(Solution solution) =>
    [
        ResultFile.Csv(DecisionsName, solution.FirstPeriod.Count > 0 ? solution.FirstPeriod : null, WriteDecisions),
        ResultFile.Csv(OutlookName, solution.Outlook?.Rows, WriteOutlook),
        ResultFile.Csv(ProfitName, solution.Outlook?.Breakdown, WriteProfit),
        ResultFile.Csv(CapacitiesName, solution.Capacities, WriteCapacities),
        ResultFile.Csv(ConvergenceName, solution.Log.Count > 0 ? solution.Log : null, WriteConvergence),
    ];

    private static void WriteDecisions(CsvWriter csv, IReadOnlyList<PeriodPlan> plans)
    {
        csv.Header("scenario", "draw", "probability", "decision", "site", "to", "product", "quantity", "price");
        foreach (var plan in plans)
        {
            foreach (var decision in plan.Decisions)
            {
                csv.Text(plan.Scenario);
                csv.Number(plan.Draw);
                csv.Number(plan.Probability);
                csv.Text(Keywords.Of(decision.Kind));
                csv.Text(decision.Site);
                csv.Text(decision.To);
                csv.Text(decision.Product);
                csv.Number(decision.Quantity);
                csv.Number(decision.Price);
                csv.EndRow();
            }
        }
    }

    private static void WriteOutlook(CsvWriter csv, IReadOnlyList<OutlookRow> rows)
    {
        csv.Header("measure", "period", "site", "to", "product", "mean", "p05", "p50", "p95");
        foreach (var row in rows)
        {
            csv.Text(Keywords.Of(row.Measure));
            csv.Number(row.Period);
            csv.Text(row.Site);
            csv.Text(row.To);
            csv.Text(row.Product);
            csv.Number(row.Spread.Mean);
            csv.Number(row.Spread.P05);
            csv.Number(row.Spread.P50);
            csv.Number(row.Spread.P95);
            csv.EndRow();
        }
    }

    private static void WriteProfit(CsvWriter csv, IReadOnlyList<ProfitItem> items)
    {
        csv.Header("source", "period", "amount");
        foreach (var item in items)
        {
            csv.Text(Keywords.Of(item.Source));
            csv.Number(item.Period);
            csv.Number(item.Amount);
            csv.EndRow();
        }
    }

    private static void WriteCapacities(CsvWriter csv, CapacityTable table)
    {
        csv.Header("kind", "period", "site", "to", "product", "capacity", "mean_use", "share_full", "worth", "basis");
        foreach (var row in table.Rows)
        {
            csv.Text(Keywords.Of(row.Kind));
            csv.Number(row.Period);
            csv.Text(row.Site);
            csv.Text(row.To);
            csv.Text(row.Product);
            csv.Number(row.Capacity);
            csv.Number(row.MeanUse);
            csv.Number(row.ShareFull);
            csv.Number(row.Worth);
            csv.Text(row.Worth is null ? null : table.IsExact ? "exact" : "estimate");
            csv.EndRow();
        }
    }

    private static void WriteConvergence(CsvWriter csv, IReadOnlyList<SolveProgress> log)
    {
        csv.Header("iteration", "seconds", "profit_bound", "expected_profit", "expected_profit_error", "gap");
        foreach (var entry in log)
        {
            csv.Number(entry.Iteration);
            csv.Number(Math.Round(entry.Seconds, 3));
            csv.Number(entry.ProfitBound);
            csv.Number(entry.ExpectedProfit);
            csv.Number(entry.ExpectedProfitError);
            csv.Number(entry.Gap);
            csv.EndRow();
        }
    }
}
