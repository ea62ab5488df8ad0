using Stockroute.Cases.Reading;
using Stockroute.Tables.Spellings;

namespace Stockroute.Tests.Forecasting;

public sealed class HistoryReadingTests
{
    private const double Unknown = double.NaN;

    [Theory]
    [InlineData("2024-01-03 2024-01-10 2024-01-24", "2024-01-03", "week", 4)]
    [InlineData("2024-01-31 2024-02-29 2024-04-30", "2024-01-01", "month", 4)]
    [InlineData("2024-01-01 2024-04-01 2024-10-01", "2024-01-01", "quarter", 4)]
    [InlineData("2024-01-03 2024-01-04 2024-01-08", "2024-01-03", "day", 6)]
    [InlineData("2024-W02 2024-W03 2024-W05", "2024-01-08", "week", 4)]
    [InlineData("202411 202412 202501", "2024-11-01", "month", 3)]
    [InlineData("Nov-24 Dec-24 Jan-25", "2024-11-01", "month", 3)]
    [InlineData("45292 45299 45306", "2024-01-01", "week", 3)]
    public void Periods_follow_the_spacing_and_weekday_of_the_dates(string dates, string start, string length, int periods)
    {
        var sales = Sales.Read("date,quantity|" + string.Join('|', dates.Split(' ').Select(date => date + ",5"))).History.Sales;

        Assert.Equal((start, length, periods), (PeriodCalendar.Text(sales.Calendar.Start), sales.Calendar.Noun, sales.Periods));
    }

    [Fact]
    public void Lines_of_an_export_are_summed_net_of_returns_and_a_partial_last_week_is_left_out()
    {
        var input = Sales.Read(
            "Sales by day|Invoice,Posting date,Material,Plant,Qty,Sales,Rate"
                + "|1,2024-01-01 09:30,007,DC,4,40,1|2,2024-01-05,007,DC,6,60,1|3,2024-01-05,007,DC,-1,-10,1"
                + "|4,2024-01-16,007,DC,-3,-30,1|5,2024-01-24,007,DC,2,20,1|6,2024-01-30,007,DC,1,10,1|,,Total,,9,90,",
            new HistoryRequest(PeriodLength.Week)
        );

        var series = Assert.Single(input.History.Sales.Series);
        Assert.Equal("007 at DC", series.Name);
        Assert.Equal([9, 0, 0, 2, Unknown], series.Sales);
        Assert.Contains(input.Notices, notice =>
            notice.EndsWith("the week of 2024-01-29 is only partly there, and is left out", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_week_that_ends_on_Friday_is_whole_if_nothing_sells_at_weekends()
    {
        var days = Enumerable
            .Range(0, 19)
            .Where(day => day % 7 < 5)
            .Select(day => $"{PeriodCalendar.Text(Sales.Monday.AddDays(day))},2");

        Assert.Equal(
            [10, 10, 10],
            Sales.Read("date,qty|" + string.Join('|', days), new(PeriodLength.Week)).History.Sales.Series[0].Sales
        );
    }

    [Fact]
    public void Weeks_are_shared_out_to_months_by_their_days()
    {
        var sales = Sales.Read(Sales.Table("quantity", 14, _ => $"7"), new(PeriodLength.Month)).History.Sales;

        Assert.Equal([31, 29, 31, Unknown], sales.Series[0].Sales);
    }

    [Fact]
    public void A_last_week_that_is_dated_as_whole_but_far_too_low_is_left_out()
    {
        var input = Sales.Read(Sales.Table("quantity", 20, week => $"{(week == 19 ? 30 : 100 + (week % 3))}"));

        Assert.Equal(Unknown, input.History.Sales.Series[0].Sales[^1]);
        Assert.Contains("taken to be incomplete", Assert.Single(input.History.Findings.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("product,date,quantity|A,2024-01-01,1|B,2024-01-08,2|B,2024-01-22,3", false, 0)]
    [InlineData("product,date,quantity|A,2024-01-01,1|B,2024-01-08,2|B,2024-01-22,3", true, Unknown)]
    [InlineData("product,2024-01-01,2024-01-08,2024-01-15,2024-01-22|A,1,1,1,1|B,,2,,3", false, Unknown)]
    public void A_gap_is_zero_only_in_a_long_table_and_after_the_first_sale(string text, bool isUnknown, double gap) =>
        Assert.Equal([Unknown, 2, gap, 3], Sales.Read(text, new(IsMissingUnknown: isUnknown)).History.Sales.Series[1].Sales);

    [Fact]
    public void Rows_without_a_quantity_plan_prices_and_do_not_lengthen_the_history()
    {
        var sales = Sales
            .Read("date,quantity,price,promotion,in_stock|2024-01-01,5,3,no,yes|2024-01-08,2,3,,FALSE|2024-01-22,,2.5,yes,")
            .History.Sales;

        Assert.Equal(2, sales.Periods);
        Assert.Equal([false, true], sales.Series[0].IsStockOut!);
        Assert.Equal([3, 3, Unknown, 2.5], sales.Series[0].Prices![..4]);
        Assert.Equal([0, 0, 0, 1], sales.Series[0].Promotions![..4]);
    }

    [Theory]
    [InlineData("product,date,quantity|A,2024-01-01,1|A,soon,2", 3, "date")]
    [InlineData("product,date,quantity|A,2024-01-01,1|A,,2", 3, "date")]
    [InlineData("product,date,quantity|A,2024-01-01,1|,2024-01-08,2", 3, "product")]
    [InlineData("product,date,quantity|A,2024-01-01,many", 2, "quantity")]
    [InlineData("product,2024-01-01,2024-01-08|A,1,1|B,1,many", 3, "2024-01-08")]
    [InlineData("date,quantity,in_stock|2024-01-01,1,perhaps", 2, "in_stock")]
    [InlineData("date,quantity|01/02/2024,1|01/03/2024,1", 2, "date")]
    public void A_bad_row_is_named_by_its_row_and_column(string text, int row, string column)
    {
        var fault = Assert.Single(Sales.Faults(text));

        Assert.Equal((row, column), (fault.Row, fault.Column));
        Assert.EndsWith("sales.csv", fault.File, StringComparison.Ordinal);
    }

    [Fact]
    public void A_mistyped_year_and_sales_that_are_too_coarse_are_refused()
    {
        Assert.Equal(22, Assert.Single(Sales.Faults(Sales.Table("quantity", 20, _ => $"5") + "|Shop,Flour,2042-01-06,5")).Row);
        Assert.Contains(
            "by month",
            Assert.Single(Sales.Faults("date,quantity|2024-01,1|2024-02,1", new(PeriodLength.Week))).Message,
            StringComparison.Ordinal
        );
    }
}
