using Stockroute.Cases;
using Stockroute.Cases.Draws;
using Stockroute.Policies;
using Stockroute.Results;
using Stockroute.Running;
using Stockroute.Simulation;
using Stockroute.Solving;
using Stockroute.Studies;

namespace Stockroute;

/// <summary>A rule for every decision of a case. It never changes, so threads may share it.</summary>
public sealed class PlanningPolicy
{
    private readonly Policy policy;
    private readonly CaseFile file;

    internal PlanningPolicy(Policy policy, CaseFile file)
    {
        this.policy = policy;
        this.file = file;
    }

    /// <summary>Decides one period from the real state and what was really seen.</summary>
    /// <param name="period">From 1.</param>
    /// <param name="state">With the columns of a state file. Period 1 can do without.</param>
    /// <param name="observed">
    /// With the columns of an observations file. An uncertain value that is not given is taken at its mean.
    /// </param>
    /// <param name="cancellationToken">Throws when cancelled.</param>
    /// <exception cref="InvalidCaseException">A table has faults.</exception>
    public PeriodDecision Decide(
        int period,
        InputTable? state = null,
        InputTable? observed = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(period, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(period, file.Case.Horizon);
        if (period > 1)
        {
            ArgumentNullException.ThrowIfNull(state);
        }

        DayPlan Make() =>
            DailyDecision.Make(
                policy,
                period - 1,
                state?.ToFile(file.Conventions),
                observed?.ToFile(file.Conventions),
                cancellationToken
            );
        return new PeriodDecision(UnsolvableCaseException.Around(Make));
    }

    /// <summary>Runs the policy through whole seasons.</summary>
    /// <param name="paths">
    /// Without a number, from 100 to 1,000 by the size of the case, or all of them if there are no more.
    /// </param>
    /// <param name="fresh">Draws anew from the case's distributions, instead of from the samples that it was trained on.</param>
    /// <param name="seed">Seeds the paths.</param>
    /// <param name="cancellationToken">Throws when cancelled.</param>
    public SimulationResult Simulate(
        int? paths = null,
        bool fresh = false,
        long seed = 1,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(paths ?? 1, 1, nameof(paths));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(paths ?? 1, Simulator.MostPaths, nameof(paths));
        var study = new Study(file, new SolveRequest { Seed = seed }, progress: null, cancellationToken);
        PathSet chosen = study.Paths(policy.Model, new PathOptions(paths, fresh), Simulator.UsualPaths(policy.Model.PathColumns));
        var performance = UnsolvableCaseException.Around(() => study.Simulate(policy, policy.Model, chosen));
        cancellationToken.ThrowIfCancellationRequested();
        return new SimulationResult(performance!);
    }

    /// <summary>Writes the file that the commands read too. An older one is replaced whole or not at all.</summary>
    public void Save(string path)
    {
        string draft = $"{path}.{Path.GetRandomFileName()}.tmp";
        try
        {
            using (FileStream stream = File.Create(draft))
            {
                PolicyFile.Write(stream, policy, file);
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
