using System.CommandLine;
using Stockroute.Cases.Draws;
using Stockroute.Cli.Options;
using Stockroute.Cli.Views;
using Stockroute.Reports;
using Stockroute.Reports.Html;
using Stockroute.Studies;

namespace Stockroute.Cli.Commands;

internal sealed class RiskCommand(ListFlag<double> weights, PathFlags pathFlags)
    : StudyCommand(
        "risk",
        "Show expected profit against the profit of the worst tail, over risk weights.",
        SolveFlags.ForStudy(),
        weights,
        pathFlags
    )
{
    public RiskCommand()
        : this(WeightsFlag(), new PathFlags()) { }

    protected override IEnumerable<string> FileNames(ParseResult parsed, CaseFile file) => ["risk.html", "risk.csv"];

    protected override Finding Conduct(Func<Study> start, Invocation run)
    {
        var rows = RiskStudy.Run(start(), weights.Read(run.Parsed), pathFlags.Read(run));
        return new Finding(
            [Field.Table("risk", rows.Select(StudyFields.Of))],
            new RiskView(rows, Money.Of(run.File.Case)),
            StudyCharts.Of(rows)
        );
    }

    private static ListFlag<double> WeightsFlag() =>
        new(
            "--weights",
            "The risk weights to try.",
            "numbers from 0 to 1",
            weight => weight is >= 0 and <= 1,
            RiskStudy.UsualWeights
        );
}
