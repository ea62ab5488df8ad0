using Stockroute.Releases;
using Stockroute.Results;
using Stockroute.Sddp.Jobs;
using Stockroute.Simulation;
using Stockroute.Tests.Solving.Support;

namespace Stockroute.Tests.Releases;

public sealed class LedgerTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 40)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void On_any_network_the_grid_adds_up_and_the_orders_are_the_decisions(int seed)
    {
        var file = RandomCases.Open(
            seed,
            new RandomCaseOptions
            {
                AlwaysSolvable = true,
                RiskNeutral = true,
                Periods = 3,
                Scenarios = 2,
            }
        );
        var solution = file.Case.Solve(Solves.Exact);
        var network = new SupplyNetwork(solution.Policy!.Model, file.Routes);
        var workers = new Workers(1, default);

        var ledger = MeanLedger.Of(
            network,
            solution.Policy,
            PathSet.Own(network.Model, count: null, int.MaxValue, seed),
            workers
        );
        var plan = new SupplyPlanner(solution, network, ledger).Make(workers);

        Close.Equal(solution.ExpectedProfit!.Value, ledger.Paths.Sum(path => path.Weight * path.Profit), 1e-6, 1e-5);
        foreach (var item in Enumerable.Range(0, network.Items.Length))
        {
            AssertAddsUp([.. ledger.Entries.Select(period => period[item].Mean)], ledger.Given.OnHand[item]);
        }

        var made = OpeningDecision.DecisionsOf(solution).Where(decision => decision.Kind == DecisionKind.Make);
        var ordered = plan.Releases.Where(release => release.Kind != ReleaseKind.Transfer);
        Close.Equal(made.Sum(decision => decision.Quantity), ordered.Sum(release => release.Quantity), 1e-5, 1e-6);
        Assert.All(plan.Releases, release => Assert.InRange(release.DuePeriod, 1, file.Case.Horizon));
        Assert.All(plan.Targets, target => Assert.InRange(target.SafetyStock, 0, target.OrderUpTo + 1e-6));
    }

    private static void AssertAddsUp(LedgerEntry[] entries, double stock)
    {
        // With a backlog, what is served on time is not all that is sold.
        foreach (var entry in entries.TakeWhile(entry => entry.Backlog == 0))
        {
            Close.Equal(
                entry.Stock,
                stock + entry.Received - entry.Issued - entry.Discarded - entry.Wanted + entry.Unserved,
                1e-5,
                1e-3
            );
            stock = entry.Stock;
        }

        // All that was ever on order has come by the end.
        Close.Equal(entries[^1].Stock - entries[^1].Backlog, entries[^1].Position + entries[^1].Released, 1e-5, 1e-3);
    }
}
