using Stockroute.Cases;
using Stockroute.Cases.Reading;
using Stockroute.Model;
using Stockroute.Results;
using Stockroute.Solving;

namespace Stockroute.Tests.Solving.Support;

/// <summary>Short ways to solve a case in a test.</summary>
internal static class Solves
{
    /// <summary>
    /// One thread, since test classes already run side by side. The iteration limit turns a hang into a failure.
    /// </summary>
    public static SolveRequest Tight { get; } =
        new()
        {
            Gap = 1e-6,
            Threads = 1,
            Iterations = 2000,
        };

    public static SolveRequest Exact { get; } = Tight with { Method = MethodKind.Exact };

    public static SolveRequest Cuts { get; } = Tight with { Method = MethodKind.Sddp };

    public static SolveRequest Lagrangian { get; } = Tight with { Method = MethodKind.Lagrangian, Gap = 1e-3, Iterations = 12 };

    public static SolveRequest Echelons { get; } = Tight with { Method = MethodKind.Echelons, Gap = 1e-3, Iterations = 2 };

    public static MethodKind[] Methods { get; } = [MethodKind.Auto, MethodKind.Sddp, MethodKind.Exact];

    public static Solution Solve(this Case @case, SolveRequest? options = null) =>
        Planner.Solve(@case, options ?? Tight, progress: null, TestContext.Current.CancellationToken);

    public static Solution Solve(this Case @case, MethodKind method) => @case.Solve(Tight with { Method = method });

    /// <summary>Null if the profit has no limit.</summary>
    public static Solution? SolveIfBounded(this Case @case, SolveRequest options)
    {
        try
        {
            return @case.Solve(options);
        }
        catch (CannotSolveException exception)
            when (exception.Message.StartsWith("The profit has no limit", StringComparison.Ordinal))
        {
            return null;
        }
    }

    public static Case Sample(string name) => CaseReader.Read(CaseFolder.Repository($"tests/cases/{name}")).Case;
}
