using Stockroute.Studies;
using Stockroute.Tables.Spellings;

namespace Stockroute.Reports.Html;

/// <summary>A backtest's totals, and both strategies period by period.</summary>
internal static class BacktestReport
{
    public const string Name = "backtest.html";

    /// <summary>The outcome must have both strategies.</summary>
    public static void Write(Stream stream, BacktestOutcome outcome, string caseName, Money money)
    {
        var page = new Page(caseName, "A backtest on the real sales");
        Markup table = Page.Table("Totals", BacktestTables.Titles(money), 1, outcome.Strategies.Select(BacktestTables.CellsOf));
        page.Add("totals", BacktestTables.Headline(outcome, money), BacktestTables.Meaning, table);
        page.AddWarnings(outcome.Warnings);
        Markup Draw(string title, string unit, Func<BacktestTotals, int, double> read)
        {
            Series LineOf(BacktestTotals totals, int index) =>
                new(
                    Labels.Of(totals.Strategy),
                    "line",
                    [.. totals.Periods.Select((_, period) => new ChartPoint(period, read(totals, period)))]
                )
                {
                    Colour = index,
                };
            string[] dates = [.. outcome.Strategies[0].Periods.Select(period => PeriodCalendar.Text(period.Date))];
            return page.Draw(new Chart(title, "Period", unit, [.. outcome.Strategies.Select(LineOf)]) { Names = dates });
        }

        Markup cost = Draw("Cost", money.Title("In the period"), (totals, period) => totals.Periods[period].Cost);
        Markup unserved = Draw("Not served on time", "Units", (totals, period) =>
            totals.Periods[period].Demand - totals.Periods[period].Served
        );
        Markup stock = Draw("Stock", "Units at the end of the period", (totals, period) => totals.Periods[period].Stock);
        page.Add(
            "periods",
            "Period by period",
            "Each period was planned from the sales before it.",
            $"""<div class="trio">{cost}{unserved}{stock}</div>"""
        );
        page.Write(stream);
    }
}
