using System.Runtime.InteropServices;
using Stockroute.Tables;
using Stockroute.Tables.Columns;
using Stockroute.Tables.Spellings;

namespace Stockroute.Forecasting.Reading;

/// <summary>Turns the rows of a history into series, and says what it had to assume.</summary>
internal sealed class HistoryReader(SalesTable source, HistoryOptions options)
{
    /// <summary>Series times periods.</summary>
    private const double MostCells = 3e8;

    /// <summary>Prices are not kept further ahead than this.</summary>
    private const int MostPlanned = 1_100;

    /// <summary>Last sales below this share of the lowest of late look cut short.</summary>
    private const double Slump = 0.65;

    private Table Table => source.Table;

    /// <summary>Null if the table has faults, which are then among its findings.</summary>
    public SalesHistory? Read()
    {
        List<int> rows = Table.IsIncomplete && Table.Count == 0 ? [] : source.UsableRows();
        var rowsByDate = new Dictionary<Days, int>();
        foreach (int row in rows.Where(source.Quantity.IsFilled))
        {
            CollectionsMarshal.GetValueRefOrAddDefault(rowsByDate, source.Date[row]!.Value, out _)++;
        }

        if (Table.Findings.Faults().Count > 0)
        {
            return null;
        }

        if (rowsByDate.Count == 0)
        {
            return Refuse(null, "no row has both a date and a quantity");
        }

        var periods = new HistoryPeriods(rowsByDate, options);
        if (periods.IsTooCoarse)
        {
            return Refuse(null, $"the sales are by {periods.OwnNoun}, so they cannot be forecast by {periods.Calendar.Noun}");
        }

        if (StrayRow(rows, rowsByDate, periods) is int stray)
        {
            string date = PeriodCalendar.Text(source.Date[stray]!.Value.First);
            return Refuse(stray, $"{date} lies years away from all other sales; correct it, or take the row out");
        }

        return Gather(rows, periods);
    }

    private SalesHistory? Refuse(int? row, string message)
    {
        Table.Findings.Fault(Table.File, row is int known ? Table.RowNumber(known) : null, source.Date.Name, message);
        return null;
    }

    /// <summary>One mistyped year at the end would move the whole forecast.</summary>
    private int? StrayRow(List<int> rows, Dictionary<Days, int> rowsByDate, HistoryPeriods periods)
    {
        Days[] dates = [.. rowsByDate.Keys.OrderBy(date => date.First)];
        int GapBefore(int index) => dates[index].First.DayNumber - dates[index - 1].First.DayNumber;
        int widest = Enumerable.Range(1, Math.Max(0, dates.Length - 2)).Select(GapBefore).DefaultIfEmpty(100_000).Max();
        Days? stray =
            dates.Length > 12 && GapBefore(dates.Length - 1) > Math.Max(500, 5 * widest) ? dates[^1]
            : periods.Count > FileLimits.Periods ? dates[0]
            : null;
        return stray is null ? null : rows.First(row => source.Date[row] == stray);
    }

    private SalesHistory? Gather(List<int> rows, HistoryPeriods periods)
    {
        var places = new Dictionary<Days, PeriodShare>();
        PeriodShare PlaceOf(int row) =>
            places.TryGetValue(source.Date[row]!.Value, out PeriodShare known)
                ? known
                : places[source.Date[row]!.Value] = periods.Place(source.Date[row]!.Value);
        int lastPlanned = rows.Where(row => !source.Quantity.IsFilled(row))
            .Select(row => PlaceOf(row).Period)
            .DefaultIfEmpty()
            .Max();
        int planned = Math.Clamp(lastPlanned + 2, periods.Count, periods.Count + MostPlanned);
        var totals = new OrderedDictionary<long, SeriesTotals>();
        int[] rowsByPeriod = new int[periods.Count];
        foreach (int row in rows)
        {
            long key = ((long)source.Site[row] << 32) + source.Product[row] + 1;
            if (!totals.TryGetValue(key, out SeriesTotals? series))
            {
                if ((double)totals.Count * planned > MostCells)
                {
                    return Refuse(
                        null,
                        $"over {totals.Count} series of {planned} {periods.Calendar.Noun}s are too many; use longer periods"
                    );
                }

                series = totals[key] = new SeriesTotals(
                    source.Site.TextAt(row),
                    source.Product.TextAt(row),
                    periods.Count,
                    planned
                );
            }

            PeriodShare place = PlaceOf(row);
            series.Add(source, row, place);
            rowsByPeriod[Math.Clamp(place.Period, 0, periods.Count - 1)]++;
        }

        if (totals.Values.Sum(series => series.NegativePeriods) is > 0 and int negative)
        {
            Notice($"returns outweigh the sales in {negative} of the series' periods, which count as 0");
        }

        bool fillsZeros = !Table.IsWide && !options.IsMissingUnknown;
        var history = new SalesHistory(
            periods.Calendar,
            periods.Count,
            [.. totals.Values.Select(series => series.ToSeries(fillsZeros))]
        );
        Describe(periods, fillsZeros ? rowsByPeriod : []);
        LeaveOutPartialPeriods(history, periods);
        return history;
    }

    private void Describe(HistoryPeriods periods, int[] rowsByPeriod)
    {
        PeriodCalendar calendar = periods.Calendar;
        if (periods.IsShifted)
        {
            Notice(
                $"its {calendar.Noun}s start on other days than the plan's, so each counts for the period that its date lies in"
            );
        }

        int empty = Array.IndexOf(rowsByPeriod, 0);
        bool isBusy = rowsByPeriod.Length > 0 && rowsByPeriod.Average() >= 20 && calendar.Length != PeriodLength.Day;
        if (periods.LeastStep > 1 && !periods.IsSummed)
        {
            Warn(
                $"no two dates are less than {periods.LeastStep} {calendar.Noun}s apart, but each is read as one {calendar.Noun}"
            );
        }
        else if (empty >= 0 && isBusy)
        {
            Warn(
                $"no row lies in {Describe(calendar, empty)}, so every series sold 0 then; if it is not known, "
                    + "set missing to unknown"
            );
        }
    }

    private static string Describe(PeriodCalendar calendar, int period) =>
        $"the {calendar.Noun} of {PeriodCalendar.Text(calendar.StartOf(period))}";

    private void LeaveOutPartialPeriods(SalesHistory history, HistoryPeriods periods)
    {
        int last = history.Periods - 1;
        foreach (int period in new[] { 0, last }.Distinct().Where(period => history.Periods > 2 && periods.IsPartial(period)))
        {
            Notice($"{Describe(history.Calendar, period)} is only partly there, and is left out");
            LeaveOut(period);
        }

        if (!periods.IsSummed && LooksCutShort(history))
        {
            Warn(
                $"{Describe(history.Calendar, last)} sold far less than any before it, "
                    + "so it is taken to be incomplete and is left out"
            );
            LeaveOut(last);
        }

        void LeaveOut(int period)
        {
            foreach (SalesSeries series in history.Series)
            {
                series.Sales[period] = double.NaN;
            }
        }
    }

    /// <summary>
    /// Dates by week or month cannot show that the last is not over. A fall in steady totals can, unless it comes every year.
    /// </summary>
    private static bool LooksCutShort(SalesHistory history)
    {
        const int Recent = 8;
        int last = history.Periods - 1;
        SalesSeries[] known = [.. history.Series.Where(series => series.Sales[last] >= 0 && series.IsStockOut?[last] != true)];
        double Total(int period) => known.Sum(series => double.MaxNumber(series.Sales[period], 0));
        double[] Before(int period) => [.. Enumerable.Range(period - Recent, Recent).Select(Total)];
        bool Falls(int period, double share) => period >= Recent && Total(period) < share * Before(period).Min();
        if (history.Calendar.Length == PeriodLength.Day || !Falls(last, Slump))
        {
            return false;
        }

        int yearAgo = last - Cycle.Of(history.Calendar, 0)[0].Length;
        return Before(last).Min() > 0.5 * Before(last).Average()
            && !Falls(yearAgo, 0.9)
            && !Falls(yearAgo - 1, 0.9)
            && !Falls(yearAgo + 1, 0.9);
    }

    private void Notice(string message) => Table.Findings.Notice(Table.File, message);

    private void Warn(string message) => Table.Findings.Warn(Table.File, message);
}
