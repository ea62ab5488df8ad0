using Stockroute.Results;
using Stockroute.Solving;
using Stockroute.Tests.Solving.Support;

namespace Stockroute.Tests.Solving;

public sealed class OutlookTests
{
    private static readonly SolveRequest WithOutlook = Solves.Tight with { WithOutlook = true };

    [Theory]
    [InlineData(nameof(MethodKind.Auto))]
    [InlineData(nameof(MethodKind.Exact))]
    public void A_newsvendor_s_outlook_is_as_worked_by_hand(string method)
    {
        // The 21st unit sells with a chance of 0.2, which does not pay, so 20 are made.
        var newsvendor = Shop.With(
            2,
            ("settings", "setting,value|periods,2|discount,0.5"),
            ("lanes", "from,to,cost,lead_time|Mill,Shop,0.5,1"),
            ("stock", "holding_cost,salvage_value|1,3"),
            ("scenarios", "period,scenario,probability|2,none,0.04|2,low,0.16|2,usual,0.6|2,high,0.2"),
            ("demand", "scenario,quantity,price,lost_sale_cost|none,0,10,1|low,10,10,1|usual,20,10,1|high,40,10,1")
        );

        var outlook = newsvendor.Solve(WithOutlook with { Method = Enum.Parse<MethodKind>(method) }).Outlook!;

        Assert.Equal(
            [
                new(Measure.Production, 1, "Mill", null, "Flour", new Spread(20, 20, 20, 20)),
                new(Measure.Shipments, 1, "Mill", "Shop", "Flour", new Spread(20, 20, 20, 20)),
                new(Measure.Stock, 2, "Shop", null, "Flour", new Spread(2.4, 0, 0, 10)),
                new(Measure.Sales, 2, "Shop", null, "Flour", new Spread(17.6, 10, 20, 20)),
                new(Measure.Prices, 2, "Shop", null, "Flour", new Spread(10, 10, 10, 10)),
                new(Measure.FillRate, 2, "Shop", null, "Flour", Rounded(new Spread(0.86 / 0.96, 0.5, 1, 1))),
            ],
            outlook.Rows.Select(row => row with { Spread = Rounded(row.Spread) })
        );
        Assert.Equal(
            [
                new(ProfitSource.Production, 1, -40),
                new(ProfitSource.Transport, 1, -10),
                new(ProfitSource.Revenue, 2, 88),
                new(ProfitSource.Salvage, 2, 3.6),
                new(ProfitSource.Holding, 2, -1.2),
                new(ProfitSource.LostSales, 2, -2),
            ],
            outlook.Breakdown.Select(item => item with { Amount = Math.Round(item.Amount, 6) })
        );
    }

    [Fact]
    public void The_breakdown_of_a_whole_tree_adds_up_to_the_profit_unaided()
    {
        var sources = new HashSet<ProfitSource>();
        for (var seed = 1; seed <= 25; seed++)
        {
            var solution = RandomCases
                .Read(seed, new RandomCaseOptions { AlwaysSolvable = true })
                .Solve(WithOutlook with { Gap = 1e-2 });

            Close.Equal(solution.Outlook!.Breakdown.Sum(item => item.Amount), solution.ExpectedProfit, 1e-7, 1e-7);
            sources.UnionWith(solution.Outlook.Breakdown.Select(item => item.Source));
        }

        Assert.Equal(
            Enum.GetValues<ProfitSource>().Except([ProfitSource.Setups, ProfitSource.SamplingAdjustment]),
            sources.Order()
        );
    }

    [Fact]
    public void The_breakdown_of_a_sample_adds_up_with_a_small_adjustment()
    {
        var solution = Warehouse.Of(10).Solve(WithOutlook with { Gap = 1e-2 });

        var adjustment = Assert.Single(solution.Outlook!.Breakdown, item => item.Source == ProfitSource.SamplingAdjustment);
        Close.Equal(solution.Outlook.Breakdown.Sum(item => item.Amount), solution.ExpectedProfit, 1e-12);
        Assert.InRange(adjustment.Amount / solution.ExpectedProfit!.Value, -0.08, 0.08);
    }

    private static Spread Rounded(Spread spread) =>
        new(Math.Round(spread.Mean, 6), Math.Round(spread.P05, 6), Math.Round(spread.P50, 6), Math.Round(spread.P95, 6));
}
