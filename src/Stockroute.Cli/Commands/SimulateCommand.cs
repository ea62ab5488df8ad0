using System.CommandLine;
using Stockroute.Cases.Draws;
using Stockroute.Cli.Options;
using Stockroute.Cli.Output;
using Stockroute.Cli.Running;
using Stockroute.Cli.Views;
using Stockroute.Policies;
using Stockroute.Reports;
using Stockroute.Reports.Html;
using Stockroute.Running;
using Stockroute.Simulation;
using Stockroute.Studies;
using Stockroute.Tables;

namespace Stockroute.Cli.Commands;

internal sealed class SimulateCommand(FileFlag policy, PathFlags pathFlags, FileFlag replay)
    : StudyCommand(
        "simulate",
        "Run a saved policy on many paths, or on a real history.",
        SolveFlags.ForSimulation(),
        policy,
        pathFlags,
        replay
    )
{
    public SimulateCommand()
        : this(FileFlag.Policy(isRequired: true), new PathFlags(), new FileFlag("--replay", "Run on the history in this file."))
    { }

    protected override string? SavedPolicy(ParseResult parsed) => policy.Read(parsed);

    protected override IEnumerable<string> FileNames(ParseResult parsed, CaseFile file) =>
        ["simulation.html", "simulation.csv", "paths.csv", "service.csv"];

    protected override IEnumerable<string?> Inputs(ParseResult parsed) => [policy.Read(parsed), replay.Read(parsed)];

    protected override Finding Conduct(Func<Study> start, Invocation run)
    {
        var asked = pathFlags.Read(run);
        if (replay.Read(run.Parsed) is not null && asked != new PathOptions())
        {
            throw new UsageException("--replay takes its paths from the file, so it goes with neither --paths nor --fresh.");
        }

        var saved = PolicyFile.Read(policy.Read(run.Parsed)!, run.File, Threads(run));
        var findings = new Findings();
        var histories = replay.Table(run) is { } table
            ? PathSet.Of(new ObservationTable(table, saved.Model, findings).Histories())
            : null;
        StandardError.Write(findings.Notices);
        var study = start();
        var paths = histories ?? study.Paths(saved.Model, asked, Simulator.UsualPaths(saved.Model.PathColumns));
        var performance = study.Simulate(saved, saved.Model, paths);
        return new Finding(
            [
                Field.Table("simulation", performance is null ? null : [StudyFields.Of(performance)]),
                Field.Table("paths", performance?.Paths.Select(StudyFields.Of)),
                Field.Table("service", performance?.Markets.Select(StudyFields.Of)),
            ],
            new SimulationView(performance, Money.Of(run.File.Case)),
            StudyCharts.Of(performance)
        );
    }
}
