using Stockroute.Cases.Draws;
using Stockroute.Distributions;
using Stockroute.Policies;
using Stockroute.Results;
using Stockroute.Solving;
using Stockroute.Studies;
using Stockroute.Tests.Running;
using Stockroute.Tests.Solving.Support;

namespace Stockroute.Tests.Echelons;

/// <summary>What a planner gets from the method that a chain with stock at several tiers is given.</summary>
public sealed class EchelonPolicyTests(EchelonPolicyTests.Works works) : IClassFixture<EchelonPolicyTests.Works>
{
    [Fact]
    public void The_more_motors_there_are_at_any_tier_the_fewer_are_bought()
    {
        double usual = Bought(motors: 40, pumps: 80);

        Assert.InRange(Bought(motors: 0, pumps: 80) - usual, 30, 41);
        Assert.InRange(Bought(motors: 40, pumps: 40) - usual, 30, 41);
        Assert.InRange(Bought(motors: 0, pumps: 0) - usual, 90, 121);
        Assert.Equal(0, Bought(motors: 10_000, pumps: 150));
        Assert.Equal(0, Bought(motors: 0, pumps: 10_000));
    }

    [Fact]
    public void The_policy_beats_the_rule_which_beats_both_plans_on_means()
    {
        var rows = Comparison.Run(Saved.StudyOf(works.Saved.File), works.Saved.Policy, new PathOptions(60, IsFresh: true));
        var best = Comparison.BestBaseline(rows)!;

        Assert.Equal(StrategyKind.SafetyStock, best.Strategy);
        Assert.InRange(best.Advantage!.Value.Mean, 0, 0.02 * best.Performance.Profit.Mean);
    }

    [Theory]
    [InlineData(0.85, 0.999)]
    [InlineData(1.15, 0.97)]
    public void It_follows_demand_that_runs_off_the_forecast_all_season(double ratio, double leastFill)
    {
        var run = works.Saved.Replay(FormattableString.Invariant($"period,site,product,quantity|1..14,Shop,Pump,{100 * ratio}"));

        Assert.InRange(run.Service.FillRate!.Value, leastFill, 1 + 1e-9);
    }

    [Fact]
    public void Production_that_takes_time_makes_a_shortage_good_though_the_plant_keeps_no_stock()
    {
        var file = Shop.File(
            12,
            ("production", "cost,lead_time|2,1"),
            ("lanes", "from,to,lead_time|Mill,Shop,1"),
            ("stock", "initial,holding_cost,salvage_value|330,0.1,2"),
            ("demand", "quantity,sd,price,backlog_cost|100,20,9,1")
        );
        using var saved = new Saved(file, Solves.Echelons with { Iterations = 1 });
        double Made(int stock)
        {
            var state = $"kind,period,site,product,quantity|stock,5,Shop,Flour,{stock}|under_way,5,Mill,Flour,100";
            var day = saved.Decide(5, state, "quantity|100");
            return day.Plan.Decisions.Single(decision => decision.Kind == DecisionKind.Make).Quantity;
        }

        Assert.InRange(Made(110) - Made(150), 35, 41);
    }

    [Fact]
    public void Its_file_decides_as_the_policy_did_and_a_short_resumed_run_keeps_it()
    {
        var saved = works.Saved;
        var resumed = Planner.Train(saved.File.Case, Solves.Tight with { Resume = saved.Policy, Iterations = 1 });

        Assert.Equal(PolicyCodec.BytesOf(saved.Trained.Policy!.Decider.Write), PolicyCodec.BytesOf(saved.Policy.Decider.Write));
        Assert.Same(saved.Policy.Decider, resumed.Result.Policy);
        Assert.Equal(saved.Trained.Result.Progress.Bound, resumed.Result.Progress.Bound);
    }

    [Fact]
    public void Cuts_that_take_over_and_are_stopped_early_do_not_displace_it()
    {
        var longer = works.Saved.File.Case.Solve(Solves.Tight with { Iterations = 16 });

        Close.AtLeast(
            -works.Saved.Trained.Result.Progress.ExpectedCost!.Value.Upper,
            longer.ExpectedProfit + longer.ExpectedProfitError
        );
    }

    [Fact]
    public void A_capacity_is_worth_what_more_of_it_adds_to_the_bound()
    {
        var options = Solves.Echelons with { WithOutlook = true };
        var tight = Works.With(capacity: 90).Case.Solve(options);
        var looser = Works.With(capacity: 91).Case.Solve(options);

        Close.Equal(looser.ProfitBound!.Value - tight.ProfitBound!.Value, tight.Capacities!.Rows.Sum(row => row.Worth), 0.1);
    }

    [Fact]
    public void A_lost_sales_store_comes_within_three_percent_of_the_published_optimum()
    {
        // Zipkin (2008): Poisson(5), a lead time of 4, holding 1 and a penalty of 4 cost 4.73 a period. Base stock costs 5.20.
        static double Cost(int periods)
        {
            var @case = Shop.With(
                periods,
                ("production", "cost|0"),
                ("lanes", "from,to,lead_time|Mill,Shop,5"),
                ("stock", "initial,holding_cost|2,1"),
                ("arrivals", "site,product,period,quantity|Shop,Flour,1..5,5"),
                ("settings", $"setting,value|periods,{periods}|samples,200"),
                ("demand", "quantity,lost_sale_cost|poisson(5),4")
            );
            return -@case.Solve(Solves.Echelons with { Iterations = 20 }).ExpectedProfit!.Value;
        }

        Close.Equal(4.73, (Cost(60) - Cost(20)) / 40, 0.03);
    }

    [Fact]
    public void Partial_means_are_the_integrals_of_the_quantiles()
    {
        const int Steps = 20_000;
        Distribution[] all =
        [
            new Uniform(2, 9),
            new Normal(10, 8),
            new Lognormal(10, 4),
            new Triangular(1, 3, 12),
            new Poisson(3.5),
            new Gamma(10, 6),
            new Gamma(2, 3),
            new NegativeBinomial(2, 2),
        ];

        static void AssertPartialMean(Distribution distribution, double share)
        {
            var mean = Enumerable.Range(0, Steps).Average(step => distribution.Quantile(share * (step + 0.5) / Steps));
            Assert.Equal(mean * share, distribution.PartialMean(share), 2e-3);
        }

        Assert.All(all, distribution => Assert.All([0.05, 0.4, 0.93, 1], share => AssertPartialMean(distribution, share)));
    }

    private double Bought(double motors, double pumps)
    {
        const string UnderWay =
            "|under_way,4,Mill,Motor,100|under_way,5,Mill,Motor,100|under_way,4,Shop,Pump,100|under_way,5,Shop,Pump,100";
        var stock = FormattableString.Invariant(
            $"kind,period,site,product,quantity|stock,4,Mill,Motor,{motors}|stock,4,Shop,Pump,{pumps}"
        );
        var decisions = works.Saved.Decide(4, stock + UnderWay, "site,product,quantity|Shop,Pump,100").Plan.Decisions;
        return decisions
            .Where(decision => decision is { Kind: DecisionKind.Make, Product: "Motor" })
            .Sum(decision => decision.Quantity);
    }

    /// <summary>Motors take two periods to buy, and pumps two to reach the shop.</summary>
    public sealed class Works : IDisposable
    {
        internal Saved Saved { get; } = new(With(capacity: 1000), Solves.Tight with { Iterations = 8 });

        public void Dispose() => Saved.Dispose();

        internal static CaseFile With(int capacity) =>
            Shop.File(
                14,
                ("products", "product|Motor|Pump"),
                ("sites", $"site,role,production_capacity|Mill,plant,{capacity}|Shop,market,"),
                ("production", "product,cost,lead_time,capacity_use|Motor,20,2,0|Pump,10,0,1"),
                ("recipes", "product,component,quantity|Pump,Motor,1"),
                ("lanes", "from,to,lead_time|Mill,Shop,2"),
                ("stock", "site,product,initial,holding_cost,salvage_value|Mill,Motor,50,0.2,19|Shop,Pump,100,0.6,29"),
                ("arrivals", "site,product,period,quantity|Mill,Motor,1..2,100|Shop,Pump,1..2,100"),
                ("demand", "site,product,quantity,price|Shop,Pump,\"lognormal(100, 30)\",50")
            );
    }
}
