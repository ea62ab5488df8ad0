using Stockroute.Cases;
using Stockroute.Cases.Format;
using Stockroute.Cases.Reading;
using Stockroute.Checking;
using Stockroute.Model;
using Stockroute.Policies;
using Stockroute.Results;
using Stockroute.Running;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Saving;
using Stockroute.Sddp.Training;
using Stockroute.Simulation;
using Stockroute.Solving;
using Stockroute.Studies;
using Stockroute.Tests.Running;
using Stockroute.Tests.Solving.Support;

namespace Stockroute.Tests.Rules;

public sealed class LotTests
{
    private static readonly SolveRequest Echelons = Solves.Tight with { Method = MethodKind.Echelons };

    public static TheoryData<int> Seeds(int count) => [.. Enumerable.Range(1, count)];

    [Fact]
    public void Wagner_and_Whitins_example_costs_1380()
    {
        var @case = Shop.With(
            4,
            ("production", "setup_cost|500"),
            ("stock", "holding_cost|2"),
            ("demand", "period,quantity|1,90|2,120|3,80|4,70")
        );

        Assert.All(Solves.Methods, method =>
        {
            var solution = @case.Solve(Solves.Tight with { Method = method, WithOutlook = true });
            Close.Equal(-1380, solution.ExpectedProfit);
            Close.AtLeast(-1380, solution.ProfitBound);
            Close.Equal(210, solution.First(DecisionKind.Make).Quantity);
            Close.Equal(
                -1000,
                solution.Outlook!.Breakdown.Where(item => item.Source == ProfitSource.Setups).Sum(item => item.Amount)
            );
        });
    }

    /// <summary>
    /// Zheng and Federgruen (1991). The policy's own orders are followed exactly, through the chain of stock levels.
    /// </summary>
    [Theory]
    [InlineData(10, 35.022)]
    [InlineData(20, 49.173)]
    [InlineData(40, 64.512)]
    [InlineData(60, 77.306)]
    public void Poisson_demand_with_a_set_up_costs_what_the_best_policy_does(int mean, double published)
    {
        var file = Shop.File(
            60,
            ("settings", "setting,value|periods,60|timing,before_demand"),
            ("production", "setup_cost|64"),
            ("stock", "holding_cost|1"),
            ("demand", $"quantity,backlog_cost|poisson({mean}),9")
        );
        var trained = Planner.Train(file.WithPoints(100), Solves.Tight with { Gap = 0.05 });
        var seen = new RealizedPeriod(trained.Model.Timeline.ConditionsOf(5, 0), 0);
        double OrderAt(double level)
        {
            var holding = new Holding(level < 0 ? HoldingKind.Backlog : HoldingKind.Stock, 1, 0, 5, Math.Abs(level));
            var day = DailyDecision.Make(trained.Policy!, new NetworkState(5, [holding], [0, 0, 0, 0, 0]), seen, default);
            return day.Plan.Decisions.Where(decision => decision.Kind == DecisionKind.Make).Sum(decision => decision.Quantity);
        }

        Close.Equal(published, LongRunCost(mean, OrderAt), 0.005);
    }

    [Theory]
    [MemberData(nameof(Seeds), 16)]
    public void One_item_under_any_rules_is_within_a_percent_of_its_dynamic_program(int seed)
    {
        var item = new OneItem(seed, periods: 8);

        var trained = Planner.Train(item.File.Case, Solves.Tight with { Gap = null });

        var profit = MeanProfit(trained);
        Close.AtLeast(item.Optimum, trained.Log[^1].ProfitBound);
        Assert.True(profit >= 0.99 * item.Optimum, $"{profit} of {item.Optimum}: {item}");
    }

    [Theory]
    [MemberData(nameof(Seeds), 6)]
    public void And_the_exact_method_equals_it(int seed)
    {
        var item = new OneItem(seed, periods: 3);

        var solution = item.File.Case.Solve(Solves.Exact);

        Assert.True(
            Math.Abs(solution.ExpectedProfit!.Value - item.Optimum) < 1e-5,
            $"{solution.ExpectedProfit} of {item.Optimum}: {item}"
        );
        Assert.Equal(SolveStatus.Converged, solution.Status);
    }

    [Theory]
    [MemberData(nameof(Seeds), 24)]
    public void On_any_network_the_bound_holds_and_every_decision_keeps_the_rules(int seed)
    {
        var options = new RandomCaseOptions
        {
            RiskNeutral = true,
            AlwaysSolvable = seed % 4 > 0,
            Subsidised = 0,
            Periods = 3,
            Scenarios = seed % 2 + 1,
        };
        var @case = RandomRules.Over(RandomCases.Read(seed, options), seed);

        // Branching may not end. Whatever it has found by then still brackets the optimum.
        var exact = @case.SolveIfBounded(Solves.Exact with { Iterations = 1, TimeLimit = TimeSpan.FromSeconds(1) });
        if (exact is null or { Status: SolveStatus.Infeasible })
        {
            Assert.Null(@case.SolveIfBounded(Echelons)?.ExpectedProfit);
            return;
        }

        var trained = Planner.Train(@case, Echelons);

        Close.AtLeast(exact.ExpectedProfit ?? double.MinValue, trained.Log[^1].ProfitBound ?? double.MaxValue, 1e-5, 1e-4);
        Close.AtLeast(trained.Log[^1].ExpectedProfit ?? double.MinValue, exact.ProfitBound ?? double.MaxValue, 1e-5, 1e-4);
        AssertKeepsRules(trained);
    }

    [Theory]
    [MemberData(nameof(Seeds), 8)]
    [InlineData(44)] // It lets old goods expire while it sells fresh ones and may throw goods away.
    public void And_so_on_a_chain(int seed)
    {
        var @case = RandomRules.Over(RandomChains.Open(seed).Case, seed);

        var trained = Planner.Train(
            @case.With(CaseFormat.InitialStock, AtLeastTheMinimum(@case)),
            Echelons with
            {
                Iterations = 2,
            }
        );

        Assert.NotNull(trained.Policy);
        if (trained.Log[^1] is { ExpectedProfit: double profit, ExpectedProfitError: double error })
        {
            Close.AtLeast(profit - (2 * error), trained.Log[^1].ProfitBound);
        }

        AssertKeepsRules(trained);
    }

    [Fact]
    public void A_lanes_set_up_is_paid_once_for_all_products_and_they_travel_together()
    {
        var @case = Shop.With(
            6,
            ("products", "product|Flour|Bran"),
            ("lanes", "from,to,product,setup_cost|Mill,Shop,,100|Mill,Shop,Bran,5"),
            ("stock", "holding_cost|1"),
            ("demand", "quantity|10")
        );

        // Two trucks, each with three periods of both products.
        const double Best = -((2 * 105) + (2 * 2 * 30) + (2 * 120));
        Close.Equal(Best, @case.Solve().ExpectedProfit);
        Close.Equal(Best, @case.Solve(Echelons).ExpectedProfit);
    }

    [Fact]
    public void A_supplier_makes_only_what_can_go_on_in_pallets()
    {
        var @case = Shop.With(
            12,
            ("scenarios", "scenario|low|high"),
            ("production", "cost,lead_time,min_quantity|2,2,30"),
            ("lanes", "from,to,lead_time,multiple|Mill,Shop,1,24"),
            ("stock", "holding_cost,initial|0.1,60"),
            ("demand", "scenario,quantity,price|low,10,5|high,25,5")
        );

        var trained = Planner.Train(@case, Solves.Tight with { Gap = 0.05 });

        Assert.Equal(SolveStatus.Converged, trained.Result.Status);
        AssertKeepsRules(trained);
    }

    [Fact]
    public void Lots_that_cannot_meet_a_hard_demand_are_named()
    {
        var @case = Shop.With(1, ("production", "capacity,min_quantity|80,100"), ("demand", "quantity|50"));

        var solution = @case.Solve();

        Assert.Equal(SolveStatus.Infeasible, solution.Status);
        Assert.Contains(solution.Conflict, line =>
            line.Contains("min_quantity of 100, but its capacity allows only 80", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("cost,setup_cost|2,500", "its setup_cost would cost 500, and the whole season's demand of 60 is worth 420")]
    [InlineData("cost,moq|2,300", "its smallest lot of 300 (min_quantity or multiple) would cost 480")]
    [InlineData("cost,setup_cost,moq|2,300,100", null)]
    public void A_rule_that_makes_an_item_never_worth_ordering_gets_a_warning(string production, string? reason)
    {
        using var folder = Shop.Folder(
            3,
            ("production", production),
            ("stock", "holding_cost|0"),
            ("demand", "quantity,price|20,9")
        );
        var source = CaseReader.Open(folder.Path);

        var warnings = CaseCheck.Of(source).Warnings;

        Assert.Equal(reason is null, source.File.Case.Solve().ExpectedProfit > 0);
        Assert.Equal(reason is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, warning => Assert.Contains(reason!, warning, StringComparison.Ordinal));
    }

    [Fact]
    public void The_policy_is_the_same_on_any_number_of_threads()
    {
        var @case = RandomRules.Over(RandomChains.Open(seed: 2).Case, seed: 2);
        @case = @case.With(CaseFormat.InitialStock, AtLeastTheMinimum(@case));

        byte[] BytesOn(int threads) =>
            PolicyCodec.BytesOf(Planner.Train(@case, Echelons with { Iterations = 3, Threads = threads }).Policy!.Decider.Write);

        Assert.Equal(BytesOn(1), BytesOn(3));
    }

    [Fact]
    public void The_baseline_is_the_rule_in_the_same_lots_and_does_no_better()
    {
        var rows = Comparison.Run(Saved.StudyOf(new OneItem(seed: 3, periods: 6).File), policy: null, new PathOptions());

        Assert.Equal([StrategyKind.Policy, StrategyKind.SafetyStock], rows.Select(row => row.Strategy));
        Assert.InRange(rows[1].Advantage!.Value.Mean, -1e-6, 0.25 * rows[0].Performance.Profit.Mean);
    }

    [Fact]
    public void The_baseline_puts_no_safety_stock_on_top_of_a_surplus()
    {
        var file = Shop.File(
            8,
            ("products", "product,whole_units|Flour,yes"),
            ("lanes", "from,to,lead_time|Mill,Shop,1"),
            ("scenarios", "scenario|low|high"),
            ("stock", "initial,holding_cost|120,0.1"),
            ("demand", "scenario,quantity,price|low,10,9|high,30,9")
        );
        var model = new CaseModel(file.Case);
        var rule = Saved.StudyOf(file).TuneSafetyStock(model)!;

        var day = DailyDecision.Make(
            rule,
            NetworkState.Opening(file.Case),
            new RealizedPeriod(model.Timeline.ConditionsOf(0, 1), 1),
            TestContext.Current.CancellationToken
        );

        Assert.DoesNotContain(day.Plan.Decisions, decision => decision.Kind == DecisionKind.Make);
    }

    [Fact]
    public void The_export_refuses_what_it_cannot_hold() =>
        Assert.Contains(
            "integer variables",
            new CaseExchange(new OneItem(seed: 1, periods: 2).File).Objection(),
            StringComparison.Ordinal
        );

    private static ByProduct<double> AtLeastTheMinimum(Case @case) =>
        ByProduct.Of(@case.Sites.Count, @case.Products.Count, (site, product) =>
            @case.InitialStock[site, product]
            + (@case.Periods[0].CanStock[site, product] ? @case.Periods[0].MinStock[site, product] : 0)
        );

    private static double MeanProfit(TrainedCase trained)
    {
        var paths = PathSet.Own(trained.Model, count: null, usual: int.MaxValue, seed: 1);
        var rollout = trained.Policy!.Decider.Follow(
            Sddp.Evaluation.ScenarioTree.Whole(trained.Model.Stages.Lattice),
            keepDecisions: false,
            new Workers(1, default)
        );
        Assert.Equal(PathKind.WholeTree, paths.Kind);
        return -rollout.Tree.NestedRisk(rollout.Costs, Sddp.Problems.RiskMeasure.Expectation);
    }

    /// <summary>Levels are taken in tenths of a unit.</summary>
    private static double LongRunCost(int mean, Func<double, double> orderAt)
    {
        double[] chances =
        [
            .. Enumerable.Range(0, 3 * mean).Select(demand => MathNet.Numerics.Distributions.Poisson.PMF(mean, demand)),
        ];
        var orders = new Dictionary<int, int>();
        var masses = new Dictionary<int, double> { [0] = 1 };
        var total = 0.0;
        for (var period = 0; period < 300; period++)
        {
            var next = new Dictionary<int, double>();
            foreach (var (level, mass) in masses.Where(state => state.Value > 1e-10))
            {
                var order = orders.TryGetValue(level, out var own)
                    ? own
                    : orders[level] = (int)Math.Round(10 * orderAt(level / 10.0));
                foreach (var (demand, chance) in chances.Index())
                {
                    var left = level + order - (10 * demand);
                    next[left] = next.GetValueOrDefault(left) + (mass * chance);
                    total += period < 100 ? 0 : mass * chance * ((order > 0 ? 64 : 0) + (0.1 * Math.Max(left, -9 * left)));
                }
            }

            masses = next;
        }

        return total / 200;
    }

    /// <summary>The saved policy decides period by period as the trained one simulates.</summary>
    private static void AssertKeepsRules(TrainedCase trained)
    {
        var model = trained.Model;
        var bytes = PolicyCodec.BytesOf(trained.Policy!.Decider.Write);
        using var reader = new PolicyReader(bytes, 0, bytes.Length);
        var saved = trained.Policy with { Decider = PolicyCodec.Read(reader, model, new Workers(1, default)) };
        var path = PathSet.Own(model, count: 1, usual: 1, seed: 1).At(0);
        var state = NetworkState.Opening(model.Case);
        var simulated = PolicyStrategy.Of(trained.Policy, model).Run(path, default).ToList();
        foreach (var (period, action) in simulated.Index())
        {
            var day = DailyDecision.Make(saved, state, path.Periods[period], default);
            RandomRules.AssertKept(model.Case, period, day.Plan.Decisions);
            var data = model.Periods[period].DataFor(path.Periods[period].Conditions);
            Assert.InRange(action.Breaches.Count > 0 ? 0 : data.Violation(action.Levels), 0, 1e-5);

            // With orders before demand, they are chosen after the last period's sales here, and together with them there.
            if (model.Staging is null)
            {
                Close.Equal(-action.Cost / model.Periods[period].Discount, day.Profit, 1e-4, 0.01);
            }

            state = new NetworkState(period + 1, day.NextHoldings, [.. state.History, path.Periods[period].Outcome]);
        }
    }
}
