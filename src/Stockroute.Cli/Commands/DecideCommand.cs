using System.CommandLine;
using Stockroute.Cases.Draws;
using Stockroute.Cli.Options;
using Stockroute.Cli.Output;
using Stockroute.Cli.Running;
using Stockroute.Cli.Views;
using Stockroute.Policies;
using Stockroute.Reports;
using Stockroute.Running;

namespace Stockroute.Cli.Commands;

internal sealed class DecideCommand(FileFlag policy, PeriodFlag period, FileFlag state, FileFlag observed)
    : CaseCommand("decide", "Decide one period from the real state and what was really seen.", policy, period, state, observed)
{
    public DecideCommand()
        : this(FileFlag.Policy(isRequired: true), new PeriodFlag(), StateFlag(), ObservedFlag()) { }

    protected override string? SavedPolicy(ParseResult parsed) => policy.Read(parsed);

    protected override IEnumerable<string> FileNames(ParseResult parsed, CaseFile file) =>
        [$"decisions-{period.Read(parsed, file)}.csv", $"state-{period.Read(parsed, file) + 1}.csv"];

    protected override IEnumerable<string?> Inputs(ParseResult parsed) =>
        [policy.Read(parsed), state.Read(parsed), observed.Read(parsed)];

    /// <summary>The next state is the point of the command, so it is always written.</summary>
    protected override string? DefaultFolder(ParseResult parsed) =>
        Path.GetDirectoryName(state.Read(parsed) ?? policy.Read(parsed)) is { Length: > 0 } folder ? folder : ".";

    protected override Answer Execute(Invocation run)
    {
        var number = period.Read(run.Parsed, run.File);
        if (number > 1 && state.Read(run.Parsed) is null)
        {
            throw new UsageException(
                $"Period {number} needs --state FILE. Deciding period {number - 1} writes one, state-{number}.csv."
            );
        }

        var saved = PolicyFile.Read(policy.Read(run.Parsed)!, run.File, Environment.ProcessorCount);
        var day = DailyDecision.Make(saved, number - 1, state.Table(run), observed.Table(run), run.Cancellation);
        StandardError.Write(day.Notices);
        var calendar = run.File.Case.Settings.Calendar;
        ResultTable[] tables =
        [
            SolutionTables.Decisions($"decisions-{number}", [day.Plan]),
            SolutionTables.State(number + 1, day.NextState, calendar),
        ];
        return new Answer(
            Array.ConvertAll(tables, ResultFile.Csv),
            folder => new DayView(day, ProcessClock.Elapsed, folder, calendar, Money.Of(run.File.Case)),
            day.Breaches.Count > 0 ? ExitCode.Infeasible : ExitCode.Success
        );
    }

    private static FileFlag StateFlag() =>
        new("--state", "Stock, goods under way, open orders and backlog at the start of the period. Period 1 can do without.");

    private static FileFlag ObservedFlag() =>
        new("--observed", "The scenario, demand and costs of the period, as far as they are known.");
}
