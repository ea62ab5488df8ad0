using System.CommandLine;
using Stockroute.Cases.Draws;
using Stockroute.Cases.Format;
using Stockroute.Cli.Options;
using Stockroute.Cli.Views;
using Stockroute.Reports;
using Stockroute.Reports.Html;
using Stockroute.Studies;

namespace Stockroute.Cli.Commands;

internal sealed class SamplesCommand(ListFlag<int> sizes, CountFlag replications, CountFlag paths)
    : StudyCommand(
        "samples",
        "Show how many samples are enough, by testing policies on fresh paths.",
        SolveFlags.ForStudy(),
        sizes,
        replications,
        paths
    )
{
    public SamplesCommand()
        : this(SizesFlag(), ReplicationsFlag(), CountFlag.Paths()) { }

    protected override IEnumerable<string> FileNames(ParseResult parsed, CaseFile file) =>
        ["samples.html", "samples.csv", "replications.csv"];

    protected override Finding Conduct(Func<Study> start, Invocation run)
    {
        var study = new SampleStudy(start(), paths.Read(run.Parsed));
        var rows = study.Run(sizes.Read(run.Parsed), replications.Read(run.Parsed) ?? SampleStudy.UsualReplications);
        return new Finding(
            [
                Field.Table("samples", rows.Select(StudyFields.Of)),
                Field.Table("replications", rows.SelectMany(row => row.Replications).Select(StudyFields.Of)),
            ],
            new SamplesView(rows, run.File.HasDistributions, Money.Of(run.File.Case)),
            StudyCharts.Of(rows)
        );
    }

    private static ListFlag<int> SizesFlag() =>
        new(
            "--sizes",
            "Samples in a period.",
            $"whole numbers from 1 to {Limits.Samples}",
            size => size is >= 1 and <= Limits.Samples,
            SampleStudy.UsualSizes
        );

    private static CountFlag ReplicationsFlag() =>
        new("--replications", $"Solves at each size. Default: {SampleStudy.UsualReplications}.", most: 1000);
}
