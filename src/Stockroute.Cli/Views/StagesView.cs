using Stockroute.Cli.Output;
using Stockroute.Reports;
using Stockroute.Results;
using Stockroute.Studies;

namespace Stockroute.Cli.Views;

internal sealed class StagesView(StageTable table, Money money) : IView
{
    private const int MostPeriodsShown = 8;

    public void WriteJson(JsonFields json)
    {
        json.Objects("stages", table.Rows, row =>
        {
            json.Fields(StudyFields.Of(row));
            json.Numbers("orders", row.Orders);
        });
        json.Texts("outside_model", table.Departures);
    }

    public void Print(IPrinter printer)
    {
        printer.Heading("What each added stage is worth");
        printer.Line(
            table.HasOrders
                ? "With k stages, orders are placed only in periods 1 to k - 1, "
                    + "and the last may be as large as all later ones together."
                : "The case has no orders, so with k stages the markets are supplied only up to period k."
        );
        printer.Line();
        string[] header = ["Stages", money.Title("Expected profit"), money.Title("Bound"), money.Title("Gain"), "Theorem 1"];
        printer.Table(new TextTable(header, 1, [.. table.Rows.Select(Cells)]));
        PrintOrders(printer);
        printer.Line();
        if (table.Departures.Count > 0)
        {
            printer.Line($"The case is outside the theorem's model: it has {string.Join("; ", table.Departures)}.");
        }

        foreach (var row in table.HasOrders ? table.Rows : [])
        {
            foreach (var (condition, broken) in row.Breaks.Index().Where(check => check.Item is not null))
            {
                printer.Line($"From {row.Stages - 1} to {row.Stages} stages, condition {condition + 1} fails: {broken}.");
            }
        }

        printer.Line("Where the theorem applies, a stage cannot lower the profit. Where it does not, a stage may still gain.");
    }

    private static string[] Cells(StageRow row)
    {
        Figure? profit = row.Result?.ExpectedProfit is { } mean ? new Figure(mean, row.Result.ExpectedProfitError) : null;
        var isCompared = row.Breaks.Count > 0;
        var verdict = row.TheoremApplies ? "applies" : "does not apply";
        return
        [
            $"{row.Stages}",
            row.Result is null ? "infeasible" : Figures.Amount(profit),
            Figures.Amount(row.Result?.ProfitBound),
            isCompared ? Figures.Amount(row.Gain) : "",
            isCompared ? verdict : "",
        ];
    }

    private static string[] OrderCells(StageRow row, int periods)
    {
        var orders = row.Orders.Take(periods).Select((mean, at) => at < row.Stages - 1 ? Figures.Amount(mean) : "");
        return [$"{row.Stages}", .. orders];
    }

    private void PrintOrders(IPrinter printer)
    {
        var rows = table.Rows.Where(row => row.Orders.Count > 0).ToList();
        if (table.HasOrders && rows.Count > 0 && rows[0].Orders.Count - 1 is <= MostPeriodsShown and int periods)
        {
            string[] header = ["Stages", .. Enumerable.Range(1, periods).Select(period => $"Period {period}")];
            printer.Line();
            printer.Heading("Mean total orders");
            printer.Table(new TextTable(header, 1, [.. rows.Select(row => OrderCells(row, periods))]));
        }
    }
}
