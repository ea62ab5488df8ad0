using Stockroute.Cases.Draws;
using Stockroute.Cases.Reading;
using Stockroute.Policies;
using Stockroute.Results;
using Stockroute.Running;
using Stockroute.Simulation;
using Stockroute.Solving;
using Stockroute.Studies;
using Stockroute.Tables;
using Stockroute.Tables.Files;
using Stockroute.Tests.Solving.Support;

namespace Stockroute.Tests.Running;

/// <summary>A case with a policy that has been through its file. '|' ends a line of a table.</summary>
internal sealed class Saved : IDisposable
{
    private readonly CaseFolder scratch = CaseFolder.Of();

    public Saved(CaseFile file, SolveRequest? options = null)
    {
        File = file;
        Trained = Planner.Train(file.Case, (options ?? Solves.Tight) with { WithGeneralPolicy = true });
        using (var stream = System.IO.File.Create(Path))
        {
            PolicyFile.Write(stream, Trained.Policy!, file);
        }

        Policy = PolicyFile.Read(Path, file, threads: 1);
    }

    public CaseFile File { get; }

    public TrainedCase Trained { get; }

    public Policy Policy { get; }

    public string Path => System.IO.Path.Combine(scratch.Path, PolicyFile.Name);

    public static CaseFile Sample(string name) => CaseReader.Read(CaseFolder.Repository($"tests/cases/{name}"));

    public static Study StudyOf(CaseFile file, SolveRequest? options = null) =>
        new(file, options ?? Solves.Tight, progress: null, TestContext.Current.CancellationToken);

    /// <summary>The period counts from 1.</summary>
    public DayPlan Decide(int period, string? state, string? observed = null) =>
        DailyDecision.Make(Policy, period - 1, Table("state", state), Table("observed", observed), CancellationToken.None);

    public Performance Simulate(PathOptions? paths = null, int threads = 1)
    {
        var study = StudyOf(File, Solves.Tight with { Threads = threads });
        return study.Simulate(Policy, Policy.Model, study.Paths(Policy.Model, paths ?? new PathOptions(), usual: 1000))!;
    }

    public Performance Replay(string history) =>
        StudyOf(File)
            .Simulate(
                Policy,
                Policy.Model,
                PathSet.Of(new ObservationTable(Table("history", history), Policy.Model, new Findings()).Histories())
            )!;

    public void Dispose() => scratch.Dispose();

    private TableFile? Table(string name, string? text)
    {
        var path = System.IO.Path.Combine(scratch.Path, name + ".csv");
        System.IO.File.WriteAllText(path, text?.Replace('|', '\n'));
        return text is null ? null : new TableFile(path, File.Conventions);
    }
}
