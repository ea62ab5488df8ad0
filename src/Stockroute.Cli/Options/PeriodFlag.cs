using System.CommandLine;
using Stockroute.Cases;
using Stockroute.Cases.Tables;
using Stockroute.Cli.Running;

namespace Stockroute.Cli.Options;

internal sealed class PeriodFlag : IFlags
{
    private readonly Option<string?> option = CheckedOption.Path("--period", "T", "The period to decide.", "a period");

    public PeriodFlag() => option.Required = true;

    public void AddTo(Command command) => command.Add(option);

    /// <summary>From 1. It is written as a period is in the case's own files.</summary>
    /// <exception cref="UsageException">The case has no such period.</exception>
    public int Read(ParseResult parsed, Case @case)
    {
        var text = parsed.GetValue(option)!;
        var column = new PeriodColumn(@case.Periods.Count);
        column.Resize(1);
        if (!column.TryRead(text, 0))
        {
            throw new UsageException($"--period: {column.Objection(text)}.");
        }

        return column.First(0) == column.Last(0) ? column.First(0) + 1 : throw new UsageException("--period takes one period, not a range.");
    }
}
