using Stockroute.Cli.Output;
using Stockroute.Cli.Running;
using Stockroute.Cli.Views;
using Stockroute.Reports;
using Stockroute.Sddp.Modeling;
using Stockroute.Solving;

namespace Stockroute.Cli.Commands;

/// <summary>What solve does with a StochOptFormat file.</summary>
internal static class ModelSolve
{
    public const string ResultName = "result.json";

    public static Answer Run(string path, Func<SolveRequest> readOptions, CancellationToken cancellation)
    {
        var file = ModelFile.Read(path);
        var asked = readOptions();
        var options = new GraphOptions
        {
            Gap = asked.Gap,
            TimeLimit = asked.TimeLimit - asked.TimeSpent,
            Iterations = asked.Iterations,
            Threads = asked.Threads,
            Cluster = asked.Cluster,
            Seed = asked.Seed,
            WholeTree = asked.Method == MethodKind.Exact,
        };
        using var progress = LiveLine<GraphProgress>.OnTerminal(ProgressView.Describe, cancellation);
        var policy = file.Model.Solve(options, progress, cancellation);
        var hasPolicy = policy.Result.ExpectedObjective is not null || policy.CanDecide;
        var canValidate = hasPolicy && file.Scenarios.Length > 0 && policy.CanDecide;
        var paths = canValidate ? Array.ConvertAll(file.Scenarios, policy.Follow) : [];
        var totals = new double?[paths.Length];
        foreach (var (scenario, nodes) in paths.Index())
        {
            var isComplete = nodes.Count == file.Scenarios[scenario].Length;
            totals[scenario] = isComplete ? nodes.Sum(node => node.Objective) : null;
        }

        return new Answer(
            [new ResultFile(ResultName, hasPolicy ? stream => file.WriteResult(stream, paths) : null)],
            folder => new ModelView(policy, totals, ProcessClock.Elapsed, hasPolicy ? folder : null),
            ExitCode.Of(policy.Status, hasPolicy)
        );
    }
}
