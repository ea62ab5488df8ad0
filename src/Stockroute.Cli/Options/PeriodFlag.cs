using System.CommandLine;
using Stockroute.Cases.Draws;
using Stockroute.Cli.Running;
using Stockroute.Tables.Columns;
using Stockroute.Tables.Spellings;

namespace Stockroute.Cli.Options;

internal sealed class PeriodFlag : IFlags
{
    private readonly Option<string?> option = CheckedOption.Path(
        "--period",
        "T",
        "The period to decide: its number, or a date in it.",
        "a period"
    );

    public PeriodFlag() => option.Required = true;

    public void AddTo(Command command) => command.Add(option);

    /// <summary>From 1. It is written as a period is in the case's own files.</summary>
    /// <exception cref="UsageException">The case has no such period.</exception>
    public int Read(ParseResult parsed, CaseFile file)
    {
        var text = parsed.GetValue(option)!;
        var column = new PeriodColumn(file.Case.Horizon, calendar: file.Case.Settings.Calendar);
        column.Dialect.Order.Settle(file.Conventions.Order ?? DateOrder.DayFirst);
        column.Resize(1);
        var isRead = column.TryRead(text, 0);
        if (column.Dialect.Order.Doubt is not null && file.Conventions.Order is null)
        {
            throw new UsageException($"--period: '{text}' may have its day or its month first; write it as year-month-day.");
        }

        if (!isRead)
        {
            throw new UsageException($"--period: {column.Objection(text)}.");
        }

        return column.First(0) == column.Last(0)
            ? column.First(0) + 1
            : throw new UsageException("--period takes one period, not several.");
    }
}
