using System.CommandLine;
using Stockroute.Cases.Draws;
using Stockroute.Cli.Options;
using Stockroute.Cli.Output;
using Stockroute.Cli.Running;
using Stockroute.Reports;
using Stockroute.Reports.Files;
using Stockroute.Sddp.Exchange;

namespace Stockroute.Cli.Commands;

/// <summary>What a command found. Its view is told where the files went, if they were written.</summary>
internal sealed record Answer(IReadOnlyList<ResultFile> Files, Func<string?, IView> View, int ExitCode);

/// <summary>A command that reads a case, works on it, and then writes and shows its answer.</summary>
internal abstract class CaseCommand : Command
{
    private readonly CaseArgument caseArgument = new();
    private readonly OutputFlags outputFlags = new();

    protected CaseCommand(string name, string description, params IFlags[] flags)
        : base(name, description)
    {
        caseArgument.AddTo(this);
        Array.ForEach(flags, group => group.AddTo(this));
        outputFlags.AddTo(this);
        SetAction(Run);
    }

    /// <summary>All that it may write.</summary>
    protected abstract IEnumerable<string> FileNames(ParseResult parsed, CaseFile file);

    /// <summary>The files that it reads besides the case, which no result may replace.</summary>
    protected virtual IEnumerable<string?> Inputs(ParseResult parsed) => [];

    /// <summary>Where it writes without --out.</summary>
    protected virtual string? DefaultFolder(ParseResult parsed) => null;

    protected abstract Answer Execute(Invocation run);

    /// <summary>For a StochOptFormat file in place of the case.</summary>
    protected virtual Answer ExecuteModel(ParseResult parsed, string path, ClusterRun cluster, CancellationToken cancellation) =>
        throw new UsageException(
            $"{path}: {Name} needs a case, which is a folder of CSV files or an .xlsx workbook. Only solve reads StochOptFormat."
        );

    private int Run(ParseResult parsed)
    {
        using var interruption = new Interruption();
        using var cluster = new ClusterRun(interruption.Token);
        var path = caseArgument.Path(parsed);
        if (SofFile.IsOne(path))
        {
            var results = outputFlags.Folder(parsed) is { } place
                ? ResultFolder.Open(place, [ModelSolve.ResultName], [path])
                : null;
            using var own = results?.Reserve();
            return Finish(ExecuteModel(parsed, path, cluster, interruption.Token), results, parsed);
        }

        var source = caseArgument.Open(parsed);

        // Before the long work, so that a bad folder costs no time.
        var asked = outputFlags.Folder(parsed);
        string[] inputs = [path, .. Inputs(parsed).OfType<string>()];
        var folder = (asked ?? DefaultFolder(parsed)) is { } location
            ? ResultFolder.Open(location, FileNames(parsed, source.File), inputs, mayHoldCase: asked is null)
            : null;
        using var reservation = asked is null ? null : folder!.Reserve();
        var name = Labels.CaseName(path);
        var run = new Invocation(parsed, name, source, folder, caseArgument.Encoding(parsed), cluster, interruption.Token);
        return Finish(Execute(run), folder, parsed);
    }

    private int Finish(Answer answer, ResultFolder? folder, ParseResult parsed)
    {
        ResultFolder? written = null;
        try
        {
            folder?.Replace(answer.Files);
            written = folder;
        }
        finally
        {
            // A full disk must not also cost the user the answer on the screen.
            Presenter.Show(answer.View(written?.Location), outputFlags.WantsJson(parsed));
        }

        return answer.ExitCode;
    }
}
