using System.CommandLine;
using Stockroute.Cases.Draws;
using Stockroute.Cli.Options;
using Stockroute.Cli.Views;
using Stockroute.Policies;
using Stockroute.Reports;
using Stockroute.Reports.Html;
using Stockroute.Studies;

namespace Stockroute.Cli.Commands;

internal sealed class CompareCommand(FileFlag policy, PathFlags pathFlags)
    : StudyCommand(
        "compare",
        "Set the policy beside plans on mean values, and beside perfect foresight.",
        SolveFlags.ForStudy(),
        policy,
        pathFlags
    )
{
    public CompareCommand()
        : this(FileFlag.Policy(isRequired: false), new PathFlags()) { }

    protected override string? SavedPolicy(ParseResult parsed) => policy.Read(parsed);

    protected override IEnumerable<string> FileNames(ParseResult parsed, CaseFile file) => ["comparison.html", "comparison.csv"];

    protected override IEnumerable<string?> Inputs(ParseResult parsed) => [policy.Read(parsed)];

    protected override Finding Conduct(Func<Study> start, Invocation run)
    {
        var saved = policy.Read(run.Parsed) is { } path ? PolicyFile.Read(path, run.File, Threads(run)) : null;
        var rows = Comparison.Run(start(), saved, pathFlags.Read(run));
        return new Finding(
            [Field.Table("comparison", rows.Select(StudyFields.Of))],
            new ComparisonView(rows, Money.Of(run.File.Case)),
            StudyCharts.Of(rows)
        );
    }
}
