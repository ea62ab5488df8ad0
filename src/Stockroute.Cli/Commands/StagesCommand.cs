using System.CommandLine;
using Stockroute.Cases.Draws;
using Stockroute.Cli.Options;
using Stockroute.Cli.Views;
using Stockroute.Reports;
using Stockroute.Reports.Html;
using Stockroute.Studies;

namespace Stockroute.Cli.Commands;

internal sealed class StagesCommand()
    : StudyCommand(
        "stages",
        "Show what each further stage of ordering is worth, and check the paper's theorem.",
        SolveFlags.ForStudy()
    )
{
    protected override IEnumerable<string> FileNames(ParseResult parsed, CaseFile file) => ["stages.html", "stages.csv"];

    protected override Finding Conduct(Func<Study> start, Invocation run)
    {
        var table = StageStudy.Run(start());
        return new Finding(
            [Field.Table("stages", table.Rows.Select(StudyFields.Of))],
            new StagesView(table, Money.Of(run.File.Case)),
            StudyCharts.Of(table)
        );
    }
}
