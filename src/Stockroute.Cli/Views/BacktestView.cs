using Stockroute.Cli.Output;
using Stockroute.Reports;
using Stockroute.Studies;
using Stockroute.Tables.Spellings;

namespace Stockroute.Cli.Views;

internal sealed class BacktestView(BacktestOutcome outcome, Money money) : IView
{
    public IEnumerable<string> Problems() => outcome.Warnings.Select(warning => $"Warning: {warning}");

    public void WriteJson(JsonFields json)
    {
        var periods = outcome.Strategies is [var policy, ..] ? policy.Periods : [];
        json.Text("start", periods.Count > 0 ? PeriodCalendar.Text(periods[0].Date) : null);
        json.Number("periods", periods.Count);
        json.Number("advantage", outcome.Strategies is [var own, var rule] ? own.Profit - rule.Profit : null);
        json.Objects("strategies", outcome.Strategies, totals => json.Fields(BacktestTables.Of(totals)));
        json.Texts("warnings", outcome.Warnings);
    }

    public void Print(IPrinter printer)
    {
        if (outcome.Strategies.Count > 0)
        {
            printer.Heading(BacktestTables.Headline(outcome, money));
            printer.Table(new TextTable(BacktestTables.Titles(money), 1, [.. outcome.Strategies.Select(BacktestTables.CellsOf)]));
            printer.Line(BacktestTables.Meaning);
        }
    }
}
