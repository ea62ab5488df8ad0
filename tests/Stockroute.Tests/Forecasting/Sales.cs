using System.Globalization;
using Stockroute.Cases;
using Stockroute.Cases.Reading;
using Stockroute.Forecasting;
using Stockroute.Tables.Spellings;
using Stockroute.Tests.Cases;

namespace Stockroute.Tests.Forecasting;

/// <summary>Short ways to make and read sales histories. '|' ends a line.</summary>
internal static class Sales
{
    public static DateOnly Monday { get; } = new(2024, 1, 1);

    public static string Week(int week) => PeriodCalendar.Text(Monday.AddDays(7 * week));

    public static SalesSeries Series(string product, int periods, Func<int, double> sales) =>
        new("Shop", product, [.. Enumerable.Range(0, periods).Select(sales)]);

    public static Forecast Forecast(PeriodLength length, int horizon, params IReadOnlyList<SalesSeries> series) =>
        Forecaster.Run(
            new SalesHistory(new PeriodCalendar(Monday, length), series[0].Sales.Length, series),
            horizon,
            threads: 1,
            CancellationToken.None
        );

    /// <summary>Weekly rows of Flour at Shop. The cells follow the date.</summary>
    public static string Table(string columns, int weeks, Func<int, FormattableString> cells) =>
        string.Join(
            '|',
            Enumerable
                .Range(0, weeks)
                .Select(week => $"Shop,Flour,{Week(week)},{cells(week).ToString(CultureInfo.InvariantCulture)}")
                .Prepend($"site,product,date,{columns}")
        );

    public static HistoryInput Read(string text, HistoryRequest? request = null)
    {
        using var folder = CaseFolder.Of(("sales", text.Replace('|', '\n')));
        return HistoryInput.Read(Path.Combine(folder.Path, "sales.csv"), request ?? new());
    }

    public static IReadOnlyList<Fault> Faults(string text, HistoryRequest? request = null) =>
        Assert.Throws<InvalidCaseException>(() => Read(text, request)).Faults;

    /// <summary>A mill makes flour at 2, which takes a week to reach a shop that sells it at 9.</summary>
    public static CaseFolder Shop(params (string Table, string Text)[] tables) =>
        SmallCase.Folder([
            ("settings", "setting,value|periods,3|timing,before_demand|ending,continue"),
            ("sites", "site,role|Mill,plant|Shop,market"),
            ("products", "product|Flour"),
            ("production", "cost|2"),
            ("lanes", "from,to,lead_time|Mill,Shop,1"),
            ("stock", "initial,holding_cost|200,0.5"),
            ("demand", "quantity,price|forecast,9"),
            .. tables,
        ]);

    public static double Normal(this Random random, double mean, double deviation) =>
        MathNet.Numerics.Distributions.Normal.Sample(random, mean, deviation);
}
