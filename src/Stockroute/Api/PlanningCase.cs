using System.Text;
using Stockroute.Cases;
using Stockroute.Cases.Draws;
using Stockroute.Cases.Reading;
using Stockroute.Checking;
using Stockroute.Policies;
using Stockroute.Results;
using Stockroute.Running;
using Stockroute.Sddp.Training;
using Stockroute.Solving;
using Stockroute.Studies;
using Stockroute.Tables.Files;
using Stockroute.Tables.Spellings;

namespace Stockroute;

/// <summary>A network, its markets and what is uncertain about them, read and checked.</summary>
public sealed class PlanningCase
{
    private readonly Func<CaseOptions, CaseSource> read;
    private readonly CaseSource source;
    private readonly CaseFile file;

    private PlanningCase(Func<CaseOptions, CaseSource> read, DateOnly? start = null, InputTable? state = null)
    {
        this.read = read;
        source = OpeningState.Open(read, new CaseOptions { Basis = new() { Start = start } }, state?.ToFile(new Conventions()));
        file = source.File;
        Warnings = CaseCheck.Of(source).Warnings;
    }

    /// <summary>The first day of period 1; null if periods are only numbered.</summary>
    public DateOnly? Start => file.Case.Settings.Calendar?.Start;

    /// <summary>What the cells that say forecast rest on; null if none does.</summary>
    public SalesForecast? Forecast => field ??= source.Forecast is { } made ? new SalesForecast(made, Warnings) : null;

    /// <summary>What amounts of money are in; null if the case does not say.</summary>
    public string? Currency => file.Case.Settings.Currency;

    /// <summary>The number of periods.</summary>
    public int Periods => file.Case.Horizon;

    /// <summary>What the reader ignored or inferred.</summary>
    public IReadOnlyList<string> Notices => file.Notices;

    /// <summary>What looks like a slip, or may have been meant otherwise than it was read.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Reads a folder of CSV files or a workbook.</summary>
    /// <param name="path">The folder or workbook.</param>
    /// <param name="encoding">Of text files that do not declare theirs. Without one it is inferred.</param>
    /// <exception cref="InvalidCaseException">The case has faults.</exception>
    public static PlanningCase Load(string path, Encoding? encoding = null) =>
        new(options => CaseReader.Open(path, options with { Encoding = encoding }));

    /// <summary>Checks the tables as it would a workbook's sheets.</summary>
    /// <exception cref="InvalidCaseException">The case has faults.</exception>
    public static PlanningCase Of(params IEnumerable<InputTable> tables)
    {
        MemoryTable[] kept = [.. tables.Select(table => table.ToMemoryTable())];
        return new(options => CaseReader.Open(kept, options));
    }

    /// <summary>Reads the case again, to be planned from another date, another state, or both.</summary>
    /// <param name="start">Rows outside the new horizon are left out.</param>
    /// <param name="state">With the columns of a state file. It replaces the initial stock and open orders.</param>
    /// <exception cref="InvalidCaseException">The case or the state has faults.</exception>
    public PlanningCase From(DateOnly? start = null, InputTable? state = null) => new(read, start, state);

    /// <summary>Replays the last periods of the case's history, each planned from the sales before it.</summary>
    /// <param name="periods">How many.</param>
    /// <param name="options">For each period's solve.</param>
    /// <param name="cancellationToken">Throws when cancelled.</param>
    /// <exception cref="UnsolvableCaseException">The case has no history, too short a one, or no plan.</exception>
    public BacktestResult Backtest(int periods, SolveOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(periods, 1);
        SolveRequest request = (options ?? new SolveOptions()).ToRequest();
        TrainingOptions.Check(request.Gap, request.Iterations, request.Threads);
        CaseSource ReadFrom(CaseBasis basis) =>
            read(
                new CaseOptions
                {
                    Basis = basis,
                    Threads = request.Threads,
                    Cancellation = cancellationToken,
                }
            );
        var backtest = new Backtest(source, ReadFrom, new Study(file, request, progress: null, cancellationToken));
        BacktestOutcome outcome = UnsolvableCaseException.Around(() => backtest.Run(periods));
        cancellationToken.ThrowIfCancellationRequested();
        return new BacktestResult(outcome);
    }

    /// <summary>Finds a policy. Cancelling is not an error: it returns the best policy so far.</summary>
    /// <exception cref="UnsolvableCaseException">
    /// The profit has no limit, or the tree is too large for the exact method.
    /// </exception>
    public PlanningResult Solve(
        SolveOptions? options = null,
        IProgress<SolveProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        SolveRequest request = (options ?? new SolveOptions()).ToRequest();
        TrainingOptions.Check(request.Gap, request.Iterations, request.Threads);
        Solution solution = UnsolvableCaseException.Around(() => Planner.Solve(file, request, progress, cancellationToken));
        return new PlanningResult(solution with { Warnings = [.. Warnings, .. solution.Warnings] }, file, request);
    }

    /// <summary>Opens a policy that was saved for this case. It keeps the start, state and forecasts of its solve.</summary>
    /// <exception cref="InvalidCaseException">The file is missing, damaged, too new or made for another case.</exception>
    public PlanningPolicy LoadPolicy(string path)
    {
        CaseBasis basis = PolicyFile.BasisOf(path);
        CaseFile own = basis.IsEmpty ? file : read(new CaseOptions { Basis = basis }).File;
        return new(PolicyFile.Read(path, own, Environment.ProcessorCount), own);
    }
}
