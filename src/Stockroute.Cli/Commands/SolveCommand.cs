using System.CommandLine;
using Stockroute.Cases;
using Stockroute.Cli.Options;
using Stockroute.Cli.Output;
using Stockroute.Cli.Running;
using Stockroute.Cli.Views;
using Stockroute.Reports;
using Stockroute.Results;

namespace Stockroute.Cli.Commands;

internal sealed class SolveCommand : Command
{
    private readonly CaseArgument caseArgument = new();
    private readonly SolveFlags solveFlags = new();
    private readonly OutputFlags outputFlags = new();

    public SolveCommand()
        : base("solve", "Find the best policy for a case, and show what to do now.")
    {
        Add(caseArgument);
        solveFlags.AddTo(this);
        outputFlags.AddTo(this);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        using var interruption = new Interruption();
        var @case = caseArgument.Read(parsed);
        var folder = outputFlags.OpenFolder(parsed, SolutionFiles.Names);
        var options = solveFlags.Read(parsed) with { WithOutlook = folder is not null };
        var solution = Solve(@case, options, interruption.Token);

        ResultFolder? written = null;
        try
        {
            folder?.Replace(SolutionFiles.Of(solution));
            written = folder;
        }
        finally
        {
            // A full disk must not also cost the user the answer on the screen.
            var view = new SolutionView(solution, @case.Settings.RiskWeight > 0, ProcessClock.Elapsed, written?.Location);
            Presenter.Show(view, outputFlags.WantsJson(parsed));
        }

        return ExitCode.Of(solution);
    }

    private static Solution Solve(Case @case, SolveOptions options, CancellationToken cancellation)
    {
        using var progress = LiveLine<SolveProgress>.OnTerminal(ProgressView.Describe, cancellation);
        return Planner.Solve(@case, options, progress, cancellation);
    }
}
