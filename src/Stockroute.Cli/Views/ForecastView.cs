using Stockroute.Cli.Output;
using Stockroute.Forecasting;
using Stockroute.Reports;
using Stockroute.Tables.Spellings;

namespace Stockroute.Cli.Views;

/// <summary>A forecast in brief. The folder is where its files were written, if they were.</summary>
internal sealed class ForecastView(Forecast forecast, IReadOnlyList<string> warnings, TimeSpan elapsed, string? folder) : IView
{
    private const int MostSeries = 10;

    private PeriodCalendar Calendar => forecast.Calendar;

    public IEnumerable<string> Problems() => warnings.Select(warning => $"Warning: {warning}");

    public void WriteJson(JsonFields json)
    {
        json.Number("series", forecast.Series.Count);
        json.Number("history_periods", forecast.History.Periods);
        json.Text("period_length", Calendar.Noun);
        json.Text("start", PeriodCalendar.Text(Calendar.Start));
        json.Number("periods", forecast.Periods);
        json.Number("backtest_periods", forecast.HeldOutPeriods);
        json.Fields(ForecastTables.Of(forecast.Backtest));
        json.Number("demand_correlation", forecast.Dependence.Correlation);
        json.Texts("warnings", warnings);
        json.Number("seconds", Math.Round(elapsed.TotalSeconds, 3));
    }

    public void Print(IPrinter printer)
    {
        string past = Figures.Count(forecast.History.Periods, Calendar.Noun);
        printer.Line(
            $"{forecast.Series.Count:N0} series over {past}, from {PeriodCalendar.Text(forecast.History.Calendar.Start)}."
        );
        printer.Line();
        string extent = forecast.Series.Count > MostSeries ? $" (the largest {MostSeries})" : "";
        printer.Heading($"The {Calendar.Noun} of {PeriodCalendar.Text(Calendar.Start)}{extent}");
        var largest = forecast.Series.OrderByDescending(series => series.Periods.Sum(period => period.Mean)).Take(MostSeries);
        printer.Table(
            new TextTable(
                ["Site", "Product", "Mean", "p10", "p90", $"All {Figures.Count(forecast.Periods, Calendar.Noun)}"],
                2,
                [.. largest.Select(CellsOf)]
            )
        );
        printer.Line();
        if (forecast.Backtest.Count > 0)
        {
            printer.Heading($"How it would have done in the last {Figures.Count(forecast.HeldOutPeriods, Calendar.Noun)}");
            printer.Table(new TextTable(ForecastTables.ScoreTitles, 1, ForecastTables.ScoreRows(forecast.Backtest)));
            printer.Line(ForecastTables.ScoreMeaning);
        }
        else
        {
            printer.Line("The history is too short for a backtest.");
        }

        printer.Line();
        printer.Line($"Finished after {Figures.Duration(elapsed)}.");
        printer.Line(folder is null ? "Add --out DIR for every forecast, and a report." : $"Results are in {folder}");
    }

    private static string[] CellsOf(SeriesForecast series)
    {
        PeriodForecast next = series.Periods[0];
        double[] amounts = [next.Mean, next.Deciles[0], next.Deciles[^1], series.Periods.Sum(period => period.Mean)];
        return [series.Series.Site, series.Series.Product, .. amounts.Select(amount => Figures.Amount(amount))];
    }
}
