using System.CommandLine;
using Stockroute.Cases.Draws;
using Stockroute.Cli.Options;
using Stockroute.Cli.Views;
using Stockroute.Reports;
using Stockroute.Reports.Html;
using Stockroute.Studies;

namespace Stockroute.Cli.Commands;

internal sealed class ServiceCommand(CountFlag paths)
    : StudyCommand(
        "service",
        "Show stock value against fill rate, with today's plan and the safety-stock rule.",
        SolveFlags.ForStudy(),
        new RollFlags(),
        paths
    )
{
    public ServiceCommand()
        : this(CountFlag.Paths()) { }

    protected override IEnumerable<string> FileNames(ParseResult parsed, CaseFile file) => ["service.html", "service.csv"];

    protected override Finding Conduct(Func<Study> start, Invocation run)
    {
        var study = new ServiceStudy(start(), paths.Read(run.Parsed));
        var points = study.Run();
        var view = new ServiceView(points, study.Paths, run.File.Case);
        return new Finding(
            [Field.Table("service", points.Select(StudyFields.Of))],
            view,
            StudyCharts.Of(points, Money.Of(run.File.Case))
        );
    }
}
