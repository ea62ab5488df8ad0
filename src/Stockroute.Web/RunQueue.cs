using System.Collections.Concurrent;
using Stockroute.Cases;
using Stockroute.Cases.Reading;
using Stockroute.Checking;
using Stockroute.Model;
using Stockroute.Policies;
using Stockroute.Reports.Files;
using Stockroute.Solving;
using Stockroute.Studies;
using Stockroute.Tables.Spellings;

namespace Stockroute.Web;

/// <summary>Keeps the runs, and works on one at a time. Those that a restart cut short go back in the queue.</summary>
internal sealed class RunQueue : IDisposable
{
    public const int MostWaiting = 20;

    private const string Record = "run.json";
    private const double UsualGap = 0.005;
    private const double UsualSeconds = 600;
    private const double MostSeconds = 86_400;

    private readonly string root;
    private readonly CaseRepository cases;
    private readonly Lock gate = new();
    private readonly Dictionary<string, Run> runs;
    private readonly BlockingCollection<string> waiting = [];
    private readonly CancellationTokenSource closing = new();
    private readonly Thread worker;
    private CancellationTokenSource? stopCurrent;

    public RunQueue(string root, CaseRepository cases)
    {
        this.root = root;
        this.cases = cases;
        runs = new(Json.LoadAll<Run>(root, Record).Where(known => known.Key == known.Value.Id));
        foreach (Run run in All.Reverse().Where(IsOpen))
        {
            runs[run.Id] = run with { State = RunState.Queued };
            waiting.Add(run.Id);
        }

        worker = new Thread(Work) { IsBackground = true };
        worker.Start();
    }

    /// <summary>The newest first.</summary>
    public Run[] All => Locked(() => runs.Values.OrderByDescending(run => run.Created).ToArray());

    public Run Find(string? id) =>
        Locked(() => runs.GetValueOrDefault(id ?? "")) ?? throw new RefusalException(404, "There is no such run.");

    /// <summary>Only a file that the run wrote.</summary>
    public string PathOf(string id, string file) =>
        Find(id).Files.Contains(file)
        && SolveFiles
            .Names.Concat(ForecastFiles.Names)
            .Concat(ForecastFiles.BacktestNames)
            .Append(SavedOrders.ChangesName + ".csv")
            .Contains(file)
            ? Path.Combine(root, id, file)
            : throw new RefusalException(404, "The run has no such file.");

    public Run Submit(RunRequest request) =>
        Locked(() =>
        {
            Run? origin = request.Base is null ? null : Find(request.Base);
            if (ObjectionTo(request, origin) is string objection)
            {
                throw new RefusalException(400, objection);
            }

            if (runs.Values.Count(IsOpen) > MostWaiting)
            {
                throw new RefusalException(429, $"{MostWaiting} runs are waiting already. Try again later.");
            }

            CaseInfo @case = cases.Find(origin?.Case ?? request.Case);
            if (
                request.Task == RunTask.Solve
                    ? @case.History is not null
                    : !@case.HasHistory || (request.Task == RunTask.Backtest && @case.History is not null)
            )
            {
                throw new RefusalException(400, "A forecast needs a history, a solve needs a case, and a backtest needs both.");
            }

            var run = new Run(
                CaseRepository.NewId(),
                @case.Id,
                @case.Roll is not null && @case.Start is DateOnly start
                    ? $"{@case.Name}, from {PeriodCalendar.Text(start)}"
                    : @case.Name,
                origin?.Id,
                request.Changes ?? [],
                request.Gap ?? origin?.Gap ?? UsualGap,
                request.TimeLimit ?? origin?.TimeLimit ?? UsualSeconds,
                DateTimeOffset.UtcNow
            )
            {
                Task = request.Task,
                Periods = request.Periods,
                Currency = @case.Currency,
                Previous = request.Previous is null ? null : Find(request.Previous).Id,
            };
            Keep(run);
            waiting.Add(run.Id);
            return run;
        });

    public Run Stop(string id) =>
        Locked(() =>
        {
            Run run = Find(id);
            if (run.State == RunState.Running)
            {
                stopCurrent!.Cancel();
            }

            return run.State == RunState.Queued
                ? Keep(run with { State = RunState.Failed, Problems = ["The run was stopped before it started."] })
                : run;
        });

    public Run Delete(string id) =>
        Locked(() =>
        {
            Run run = Find(id);
            if (runs.Values.Any(other => IsOpen(other) && (other.Id == id || other.Base == id)))
            {
                throw new RefusalException(409, "Stop the run, and any what-if on it, first.");
            }

            Directory.Delete(Path.Combine(root, run.Id), recursive: true);
            runs.Remove(id);
            return run;
        });

    public void Dispose()
    {
        closing.Cancel();
        waiting.CompleteAdding();
        worker.Join();
        waiting.Dispose();
        closing.Dispose();
    }

    private static bool IsOpen(Run run) => run.State is RunState.Queued or RunState.Running;

    private static string? ObjectionTo(RunRequest request, Run? origin)
    {
        if ((request.Case is null) == (origin is null))
        {
            return "Give either a case, or a base run and changes.";
        }

        IReadOnlyList<Change> changes = request.Changes ?? [];
        if ((origin is null) != (changes.Count == 0) || changes.Count > 20 || changes.Contains(null))
        {
            return "A what-if takes a base run and 1 to 20 changes.";
        }

        if (origin is not (null or { State: RunState.Finished, Base: null, Task: RunTask.Solve }))
        {
            return "The base must be a finished run that is not itself a what-if.";
        }

        if (
            request.Task == RunTask.Solve
                ? request.Periods is not null
                : origin is not null || request.Periods is < 1 or > HistoryInput.MostPeriods
        )
        {
            return $"A forecast or a backtest takes a case, and only they take periods, from 1 to {HistoryInput.MostPeriods}.";
        }

        if (request.Gap is not (null or (>= 0 and < 1)))
        {
            return "The gap must be a fraction from 0 to below 1.";
        }

        if (request.TimeLimit is not (null or (> 0 and <= MostSeconds)))
        {
            return $"The time limit must be above 0 and at most {MostSeconds} seconds.";
        }

        return null;
    }

    private T Locked<T>(Func<T> work)
    {
        lock (gate)
        {
            return work();
        }
    }

    private Run Keep(Run run)
    {
        Json.Save(Path.Combine(root, run.Id), Record, run);
        return runs[run.Id] = run;
    }

    private void Work()
    {
        foreach (string id in waiting.GetConsumingEnumerable().TakeWhile(_ => !closing.IsCancellationRequested))
        {
            using var stop = CancellationTokenSource.CreateLinkedTokenSource(closing.Token);
            Run? run = Locked(() =>
            {
                stopCurrent = stop;
                return runs.GetValueOrDefault(id) is { State: RunState.Queued } next
                    ? runs[id] = next with { State = RunState.Running }
                    : null;
            });

            // A run that closing cut short stays queued on disk, and goes on from its policy next time.
            if (run is not null && Execute(run, stop.Token) is Run ended && !closing.IsCancellationRequested)
            {
                Locked(() => Finish(ended));
            }
        }
    }

    private Run Finish(Run ended)
    {
        try
        {
            return Keep(ended);
        }
        catch (ResultFolderException failure)
        {
            return runs[ended.Id] = ended with { State = RunState.Failed, Problems = [failure.Message] };
        }
    }

    private Run Execute(Run run, CancellationToken stop)
    {
        try
        {
            CaseInfo info = cases.Find(run.Case);
            if (run.Task != RunTask.Solve)
            {
                return new HistoryWork(run, info, cases, Path.Combine(root, run.Id)).Execute(stop);
            }

            // A policy that is there already brings the forecasts that it was made for.
            string policy = Path.Combine(root, run.Base ?? run.Id, PolicyFile.Name);
            CaseSource source = cases.Read(info, File.Exists(policy) ? PolicyFile.BasisOf(policy) : null, stop);
            Run? origin = run.Base is null ? null : Find(run.Base);
            IEnumerable<string> warnings = CaseCheck
                .Of(source)
                .Warnings.Select(line => cases.Relabel(info, line))
                .Union(info.Warnings);
            void Report(RunStanding standing) => Locked(() => runs[run.Id] = run with { Standing = standing });
            Run ended = new RunWork(run, origin, source, warnings, root, Report).Execute(stop, closing.Token);
            return ended with { Warnings = [.. ended.Warnings.Select(warning => cases.Relabel(info, warning))] };
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return run with { State = RunState.Failed, Problems = ["The run was stopped."] };
        }
        catch (Exception failure)
        {
            // Whatever went wrong with this run, the others still have to be worked on.
            bool isExpected =
                failure
                is InvalidCaseException
                    or CannotSolveException
                    or InfeasibleCaseException
                    or ResultFolderException
                    or RefusalException;
            return run with
            {
                State = RunState.Failed,
                Problems = ((isExpected ? "" : "Stockroute failed: ") + failure.Message).Split('\n'),
            };
        }
    }
}
