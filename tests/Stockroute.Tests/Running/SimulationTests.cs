using Stockroute.Cases.Draws;
using Stockroute.Cases.Reading;
using Stockroute.Results;
using Stockroute.Studies;
using Stockroute.Tests.Solving.Support;

namespace Stockroute.Tests.Running;

public sealed class SimulationTests
{
    /// <summary>It orders 30 at 2 for a price of 9, since that demand has a chance above 2 in 9.</summary>
    private static CaseFile Newsvendor =>
        Shop.File(
            2,
            ("settings", "setting,value|periods,2|risk_tail,0.25"),
            ("scenarios", "period,scenario,probability|2,low,0.2|2,usual,0.6|2,high,0.2"),
            ("lanes", "from,to,lead_time|Mill,Shop,1"),
            ("stock", "holding_cost|0"),
            ("demand", "period,scenario,quantity,price|2,low,10,9|2,usual,30,9|2,high,40,9")
        );

    [Fact]
    public void A_small_tree_gives_the_figures_worked_out_by_hand()
    {
        using var saved = new Saved(Newsvendor);

        var run = saved.Simulate();

        Assert.Equal(PathKind.WholeTree, run.Kind);
        Assert.Equal([30, 210, 210], run.Paths.Select(path => Math.Round(path.Profit, 6)));
        Assert.Equal(174, run.Profit.Mean, 1e-6);
        Assert.Equal(72, run.Deviation, 1e-6);
        Assert.Equal(((0.2 * 30) + (0.05 * 210)) / 0.25, run.TailProfit, 1e-6);
        Assert.Equal(26.0 / 28, run.Service.FillRate!.Value, 1e-6);
        Assert.Equal(0.2, run.Service.Stockouts, 1e-9);
    }

    [Fact]
    public void Histories_are_replayed_each_on_its_own()
    {
        using var saved = new Saved(Newsvendor);

        var run = saved.Replay("path,period,quantity,cost|2019,2,25,|2020,2,70,|2020,1,,1.9");

        Assert.Equal(["2019", "2020"], run.Paths.Select(path => path.Name));
        Assert.Equal([(25 * 9) - 60, 30 * (9 - 1.9)], run.Paths.Select(path => path.Profit), (first, second) =>
            Math.Abs(first - second) < 1e-6
        );
        Assert.Null(run.Profit.Error);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Fresh_draws_beyond_the_samples_fail_as_often_as_they_should_and_are_all_counted(bool isLagrangian)
    {
        var file = Shop.File(
            2,
            ("settings", "setting,value|periods,2|samples,4"),
            ("lanes", "from,to,lead_time|Mill,Shop,1"),
            ("stock", "holding_cost|0"),
            ("demand", "period,quantity|2,\"uniform(0, 100)\"")
        );
        var largest = file.Case.Periods[1].Scenarios[0].Draws.Max(draw => draw.Quantity[1, 0]);
        using var saved = new Saved(file, isLagrangian ? Solves.Lagrangian : Solves.Cuts);

        var run = saved.Simulate(new PathOptions(400, IsFresh: true));

        Assert.Equal(400, run.Paths.Count);
        Assert.Equal(1 - (largest / 100), run.FailedShare, 0.06);
        Assert.Contains("period 2: demand for", run.Paths.First(path => path.Breach is not null).Breach);
        Assert.Equal(0, saved.Simulate(new PathOptions(50)).FailedPaths);
    }

    [Fact]
    public void Threads_change_nothing()
    {
        using var saved = new Saved(Saved.Sample("example2"), Solves.Tight with { Gap = 1e-3 });
        var fresh = new PathOptions(150, IsFresh: true);

        Assert.Equal(saved.Simulate(fresh).Paths, saved.Simulate(fresh, threads: 3).Paths);
    }

    [Fact]
    public void The_baselines_earn_what_they_do_by_hand()
    {
        var rows = Comparison.Run(Saved.StudyOf(Newsvendor), policy: null, new PathOptions());

        // Both plans on means send the mean demand of 28, and foresight sends just what is sold.
        var onMeans = (9 * ((0.2 * 10) + (0.8 * 28))) - (2 * 28);
        Assert.Equal([174, onMeans, onMeans, 7 * 28], rows.Take(4).Select(row => row.Performance.Profit.Mean), (first, second) =>
            Math.Abs(first - second) < 1e-4
        );
        Close.Equal(174, rows.Single(row => row.Strategy == StrategyKind.SafetyStock).Performance.Profit.Mean, 0.005);
        Assert.Equal(174 - onMeans, rows[1].Advantage!.Value.Mean, 1e-4);
    }

    [Fact]
    public void Without_uncertainty_every_strategy_earns_the_published_optimum() =>
        Assert.All(Comparison.Run(Saved.StudyOf(Saved.Sample("steel")), policy: null, new PathOptions()), row =>
            Close.Equal(515_033, row.Performance.Profit.Mean)
        );

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(6)]
    public void No_baseline_that_keeps_the_rules_beats_the_optimum_and_none_beats_foresight_on_any_path(int seed)
    {
        using var folder = RandomCases.Folder(
            seed,
            new RandomCaseOptions
            {
                RiskNeutral = true,
                AlwaysSolvable = true,
                Periods = 3,
            }
        );
        var file = CaseReader.Read(folder.Path);
        var optimum = file.Case.Solve(Solves.Exact).ExpectedProfit!.Value;

        var runs = Comparison.Run(Saved.StudyOf(file), policy: null, new PathOptions()).Select(row => row.Performance).ToArray();

        Close.Equal(optimum, runs[0].Profit.Mean, 1e-5, 1e-6);
        foreach (var run in runs[..3].Where(run => run.FailedPaths == 0))
        {
            Close.AtLeast(run.Profit.Mean, optimum, 1e-6, 1e-5);
            Assert.All(run.Paths.Zip(runs[3].Paths), pair => Close.AtLeast(pair.First.Profit, pair.Second.Profit, 1e-6, 1e-4));
        }
    }

    [Fact]
    public void A_higher_risk_weight_gives_up_profit_for_a_better_tail()
    {
        var rows = RiskStudy.Run(Saved.StudyOf(Newsvendor), [0, 1], new PathOptions());

        // The worst quarter is four fifths low demand, so the 20 units above it would earn 1.8 each for a cost of 2.
        Assert.Equal([174, 70], rows.Select(row => Math.Round(row.Performance.Profit.Mean, 4)));
        Assert.Equal([66, 70], rows.Select(row => Math.Round(row.Performance.TailProfit, 4)));
    }

    [Fact]
    public void Out_of_sample_Example_2_closes_in_on_the_optimum_for_its_continuous_distributions()
    {
        var study = Saved.StudyOf(Saved.Sample("example2"), Solves.Tight with { Gap = 1e-3 });

        var rows = new SampleStudy(study, pathCount: 200).Run([6, 100], replications: 2);

        Assert.True(rows[0].Profit.Mean < rows[1].Profit.Mean);
        Assert.Equal(5886.1, rows[1].Profit.Mean, 25.0);
    }
}
