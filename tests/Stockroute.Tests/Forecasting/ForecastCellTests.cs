using Stockroute.Cases;
using Stockroute.Cases.Export;
using Stockroute.Cases.Reading;
using Stockroute.Reports.Files;
using Stockroute.Results;
using Stockroute.Studies;
using Stockroute.Tests.Running;
using Stockroute.Tests.Solving.Support;

namespace Stockroute.Tests.Forecasting;

public sealed class ForecastCellTests
{
    private static readonly SolveOptions Quick = new() { Iterations = 2, Threads = 1 };

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void A_case_without_a_calendar_starts_after_its_last_sale_with_the_forecast_as_demand()
    {
        using var folder = Sales.Shop(("history", Noisy(40)), ("products", "product|Flour|Rye"));

        var @case = PlanningCase.Load(folder.Path);

        Assert.Equal(Sales.Monday.AddDays(7 * 40), @case.Start);
        Close.Equal(100, @case.Forecast!.Series[0].Periods[0].Mean, 0.08);
        Close.Equal(
            @case.Forecast.Series[0].Periods[0].Mean,
            folder.Read().Periods[0].Scenarios[0].Draws.Average(draw => draw.Quantity[1, 0]),
            0.02
        );
        Assert.Contains("history.csv: it has no rows for these, so no demand is planned: Rye at Shop", @case.Warnings);
    }

    [Fact]
    public void A_history_is_not_read_unless_a_cell_asks_for_it()
    {
        using var folder = Sales.Shop(("history", "nonsense|1,2,3"), ("demand", "quantity,price|5,9"));

        Assert.Equal(
            ["history.csv: this is ignored, since no cell of the demand says forecast"],
            PlanningCase.Load(folder.Path).Notices
        );
    }

    [Fact]
    public void A_policy_keeps_its_forecast_while_later_sales_are_added_and_is_refused_once_earlier_ones_change()
    {
        using var folder = Sales.Shop(("history", Noisy(30)));
        using var later = Sales.Shop(("history", Noisy(31)));
        using var changed = Sales.Shop(("history", Noisy(30, from: 5)));
        var policy = PlanningCase.Load(folder.Path).Solve(Quick, null, Cancellation).Policy;
        var path = Path.Combine(folder.Path, "policy");
        policy.Save(path);

        Assert.Equal(
            policy.Decide(1, cancellationToken: Cancellation).Decisions,
            PlanningCase.Load(later.Path).LoadPolicy(path).Decide(1, cancellationToken: Cancellation).Decisions
        );
        Assert.Throws<InvalidCaseException>(() => PlanningCase.Load(changed.Path).LoadPolicy(path));
    }

    [Theory]
    [InlineData("copy")]
    [InlineData("copy.xlsx")]
    public void A_converted_case_keeps_its_history_and_what_is_unknown_in_it(string name)
    {
        var weeks = Enumerable.Range(0, 12).ToArray();
        var dates = string.Join(',', weeks.Select(Sales.Week));
        var flour = string.Join(',', weeks.Select(week => week == 5 ? "" : $"{20 + week}"));
        using var folder = Sales.Shop(("history", $"site,product,{dates}|Shop,Flour,{flour}|Shop,Rye,{string.Join(',', weeks)}"));
        using var scratch = CaseFolder.Of();
        var source = CaseReader.Open(folder.Path);

        CaseWriter.Write(Path.Combine(scratch.Path, name), CaseExport.Of(source));

        Assert.Equal(source.File.Fingerprint, CaseReader.Read(Path.Combine(scratch.Path, name)).Fingerprint);
    }

    [Theory]
    [InlineData(0, 9, 11)]
    [InlineData(10.5, 11, 11)]
    public void A_forecast_market_is_priced_within_the_prices_that_were_seen(double cost, double least, double most)
    {
        // Sales are 400 - 20 x price, so the best price is 10 plus half the cost.
        using var folder = PricedShop(week => 9 + (week % 3), cost);

        var sales = folder
            .Read()
            .Solve(Solves.Exact)
            .FirstPeriod.SelectMany(plan => plan.Decisions)
            .Where(decision => decision.Kind == DecisionKind.Sell)
            .ToList();

        Assert.All(sales, sale => Assert.InRange(sale.Price!.Value, least - 1e-6, most + 1e-6));
        Close.Equal(Math.Min(11, 10 + (cost / 2)), sales.Average(sale => sale.Price), 0.02);
    }

    [Fact]
    public void A_market_whose_price_never_varied_keeps_that_price_and_says_so()
    {
        using var folder = PricedShop(_ => 10, cost: 2);

        var plans = folder.Read().Solve(Solves.Exact).FirstPeriod;

        Assert.Contains(PlanningCase.Load(folder.Path).Warnings, warning =>
            warning.Contains("hardly varied", StringComparison.Ordinal)
        );
        Assert.All(plans, plan => Assert.Equal(10, plan.Decisions.Single(decision => decision.Kind == DecisionKind.Sell).Price));
    }

    [Theory]
    [InlineData(60, 60 * 12)]
    [InlineData(200, 100 * 10)]
    public void A_price_ceiling_holds_when_supply_is_short(int capacity, double revenue) =>
        Shop.With(1, ("production", $"cost,capacity|0,{capacity}"), ("demand", "market_size,price_slope,max_price|200,0.1,12"))
            .AssertOptimum(revenue);

    [Fact]
    public void A_backtest_cannot_see_the_future()
    {
        double[] Orders(int changedFrom)
        {
            using var folder = Sales.Shop(("history", Noisy(30, changedFrom)));
            var source = CaseReader.Open(folder.Path);
            var backtest = new Backtest(
                source,
                basis => CaseReader.Open(folder.Path, new() { Basis = basis }),
                Saved.StudyOf(source.File, Solves.Echelons)
            );
            return [.. backtest.Run(3).Strategies.SelectMany(strategy => strategy.Periods).Select(period => period.Made)];
        }

        // Weeks 27 to 29 are replayed, by the policy and then by the rule. A change in week 28 may show only in week 29.
        Assert.Equal(
            [true, true, false, true, true, false],
            Orders(changedFrom: 30).Zip(Orders(changedFrom: 28), (one, other) => one == other)
        );
    }

    [Fact]
    public void A_backtest_of_steady_sales_earns_their_margin()
    {
        using var folder = Sales.Shop(("history", Sales.Table("quantity", 40, _ => $"100")));

        var result = PlanningCase.Load(folder.Path).Backtest(3, Quick, Cancellation);

        // It starts with two weeks of stock, and holds one of them once.
        Assert.All([result.Policy, result.SafetyStock], figures => Close.Equal((3 * 700) - 50, figures.Profit, 0.01));
        Assert.Equal(1, result.Policy.FillRate!.Value, 0.005);
        Assert.Throws<UnsolvableCaseException>(() => PlanningCase.Load(folder.Path).Backtest(39, Quick, Cancellation));
    }

    /// <summary>About 100 a week, and half as much again from some week on.</summary>
    private static string Noisy(int weeks, int from = int.MaxValue)
    {
        var random = new Random(1);
        return Sales.Table("quantity", weeks, week => $"{Math.Round(random.Normal(week >= from ? 150 : 100, 10))}");
    }

    private static CaseFolder PricedShop(Func<int, double> priceIn, double cost)
    {
        var random = new Random(1);
        return Sales.Shop(
            ("settings", "setting,value|periods,1"),
            ("production", FormattableString.Invariant($"cost|{cost}")),
            ("lanes", "from,to|Mill,Shop"),
            ("stock", "holding_cost|0.5"),
            ("demand", "market_size|forecast"),
            (
                "history",
                Sales.Table("quantity,price", 60, week => $"{random.Normal(400 - (20 * priceIn(week)), 2):0.0},{priceIn(week)}")
            )
        );
    }
}
