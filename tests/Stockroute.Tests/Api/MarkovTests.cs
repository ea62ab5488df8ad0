using Stockroute.Sddp.Modeling;

namespace Stockroute.Tests.Api;

public sealed class MarkovTests
{
    /// <summary>
    /// Making x costs x squared, and it sells a stage later for 2 or 10. The first state foretells a mean price of 4 or of 8,
    /// which earns a quarter of its square: 0.25 x 4 + 0.75 x 16.
    /// </summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_policy_uses_what_its_state_foretells(bool isWhole)
    {
        double[][][] transitions =
        [
            [
                [0.25, 0.75],
            ],
            [
                [0.75, 0.25],
                [0.25, 0.75],
            ],
        ];
        var graph = PolicyGraph.Markov(transitions, node =>
        {
            var stock = node.State("stock", initial: 0, lower: 0, upper: 10);
            node.Maximize(((node.MarkovState == 0 ? 2 : 10) * stock.In) - (stock.Out * stock.Out));
        });

        var policy = graph.Solve(new GraphOptions { WholeTree = isWhole }, null, TestContext.Current.CancellationToken);

        Assert.Equal(13, policy.Result.Bound!.Value, 1e-4);
    }
}
