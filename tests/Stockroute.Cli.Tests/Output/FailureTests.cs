using Stockroute.Cli.Running;
using Stockroute.Cli.Tests.Support;
using Stockroute.Sddp.Training;

namespace Stockroute.Cli.Tests.Output;

public sealed class FailureTests
{
    [Fact]
    public void Our_own_failure_shows_its_stack_only_when_asked()
    {
        var error = Assert.Throws<FormatException>(() => Guid.Parse("no"));

        var plain = Failure.Of(new AggregateException(error), withTrace: false);
        var traced = Failure.Of(error, withTrace: true);

        Assert.Equal(1, plain.Code);
        Assert.Equal($"Stockroute failed: {error.Message}", plain.Lines[0]);
        Assert.DoesNotContain(plain.Lines, line => line.Contains("Guid.Parse", StringComparison.Ordinal));
        Assert.Equal(1, traced.Code);
        Assert.Contains(traced.Lines, line => line.Contains(nameof(FailureTests), StringComparison.Ordinal));
    }

    [Fact]
    public void Reaching_a_limit_is_a_success_only_with_a_plan()
    {
        var solution = Solutions.Sampled with { Status = SolveStatus.TimeLimit };
        Assert.Equal(0, ExitCode.Of(solution));
        Assert.Equal(1, ExitCode.Of(solution with { FirstPeriod = [] }));
    }
}
