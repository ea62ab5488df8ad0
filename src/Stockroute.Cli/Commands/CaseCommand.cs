using System.CommandLine;
using Stockroute.Cases;
using Stockroute.Cases.Draws;
using Stockroute.Cases.Reading;
using Stockroute.Cli.Options;
using Stockroute.Cli.Output;
using Stockroute.Cli.Running;
using Stockroute.Policies;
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
    private readonly RollFlags? roll;
    private readonly SolveFlags? solving;

    protected CaseCommand(string name, string description, params IFlags[] flags)
        : base(name, description)
    {
        roll = flags.OfType<RollFlags>().SingleOrDefault();
        solving = flags.OfType<SolveFlags>().SingleOrDefault();
        caseArgument.AddTo(this);
        Array.ForEach(flags, group => group.AddTo(this));
        outputFlags.AddTo(this);
        SetAction(Run);
    }

    /// <summary>All that it may write.</summary>
    protected abstract IEnumerable<string> FileNames(ParseResult parsed, CaseFile file);

    /// <summary>The files that it reads besides the case, which no result may replace.</summary>
    protected virtual IEnumerable<string?> Inputs(ParseResult parsed) => [];

    protected virtual string? SavedPolicy(ParseResult parsed) => null;

    /// <summary>Where it writes without --out.</summary>
    protected virtual string? DefaultFolder(ParseResult parsed) => null;

    protected abstract Answer Execute(Invocation run);

    protected bool WantsJson(Invocation run) => outputFlags.WantsJson(run.Parsed);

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
            if (roll?.State(parsed) is not null || roll?.Basis(parsed).Start is not null)
            {
                throw new UsageException("--start and --state go with a case, not with a StochOptFormat file.");
            }

            var results = outputFlags.Folder(parsed) is { } place
                ? ResultFolder.Open(place, [ModelSolve.ResultName], [path])
                : null;
            using var own = results?.Reserve();
            return Finish(ExecuteModel(parsed, path, cluster, interruption.Token), results, parsed);
        }

        var source = caseArgument.Open(parsed, OptionsOf(parsed, interruption.Token), roll?.State(parsed));

        // Before the long work, so that a bad folder costs no time.
        var asked = outputFlags.Folder(parsed);
        string[] inputs = [path, .. Inputs(parsed).Append(roll?.State(parsed)).OfType<string>()];
        var folder = (asked ?? DefaultFolder(parsed)) is { } location
            ? ResultFolder.Open(location, FileNames(parsed, source.File), inputs, mayHoldCase: asked is null)
            : null;
        using var reservation = asked is null ? null : folder!.Reserve();
        var run = new Invocation(parsed, path, source, folder, caseArgument.Encoding(parsed), cluster, interruption.Token);
        return Finish(Execute(run), folder, parsed);
    }

    /// <summary>
    /// A policy's case is read as it was for the solve: from the same start and state, with the same forecasts.
    /// </summary>
    private CaseOptions OptionsOf(ParseResult parsed, CancellationToken cancellation)
    {
        var asked = roll?.Basis(parsed) ?? new CaseBasis();
        var isAsked = !asked.IsEmpty || roll?.State(parsed) is not null;
        return new CaseOptions
        {
            Basis = !isAsked && SavedPolicy(parsed) is { } policy ? PolicyFile.BasisOf(policy) : asked,
            Threads = solving?.Threads(parsed) ?? Environment.ProcessorCount,
            Cancellation = cancellation,
        };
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
