using Stockroute.Cases;
using Stockroute.Results;

namespace Stockroute.Tests.Solving.Support;

/// <summary>Short ways to solve a case in a test.</summary>
internal static class Solves
{
    /// <summary>One thread, since test classes already run side by side. The iteration limit turns a hang into a failure.</summary>
    public static SolveOptions Tight { get; } = new() { Gap = 1e-6, Threads = 1, Iterations = 2000 };

    public static SolveOptions Exact { get; } = Tight with { Method = SolveMethod.Exact };

    public static SolveOptions Cuts { get; } = Tight with { Method = SolveMethod.Sddp };

    public static SolveOptions Prices { get; } = Tight with { PricesOnly = true, Gap = 1e-3, Iterations = 12 };

    public static SolveOptions Echelons { get; } = Tight with { EchelonsOnly = true, Gap = 1e-3, Iterations = 2 };

    public static SolveMethod[] Methods { get; } = Enum.GetValues<SolveMethod>();

    public static Solution Solve(this Case @case, SolveOptions? options = null) =>
        Planner.Solve(@case, options ?? Tight, progress: null, TestContext.Current.CancellationToken);

    public static Solution Solve(this Case @case, SolveMethod method) => @case.Solve(Tight with { Method = method });

    /// <summary>Null if the profit has no limit.</summary>
    public static Solution? SolveIfBounded(this Case @case, SolveOptions options)
    {
        try
        {
            return @case.Solve(options);
        }
        catch (UnsolvableCaseException exception) when (exception.Message.StartsWith("The profit has no limit", StringComparison.Ordinal))
        {
            return null;
        }
    }

    public static Case Sample(string name) => CaseReader.Read(CaseFolder.Repository($"tests/cases/{name}")).Case;
}
