using Stockroute.Sddp.Problems;

namespace Stockroute.Sddp.Tests;

public class RiskMeasureTests
{
    [Fact]
    public void The_tail_splits_an_outcome_that_straddles_it()
    {
        // The mean is 21. The dearest quarter is 0.1 of 100 and 0.15 of 20, whose mean is 52.
        double risk = new RiskMeasure(Weight: 0.5, Tail: 0.25).Of([0.5, 0.1, 0.4], [6, 100, 20]);

        Assert.Equal(36.5, risk, tolerance: 1e-12);
    }
}
