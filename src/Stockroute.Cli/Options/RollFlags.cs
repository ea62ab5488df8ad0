using System.CommandLine;
using Stockroute.Cases;
using Stockroute.Tables.Spellings;

namespace Stockroute.Cli.Options;

/// <summary>The flags that start a case on another day, or from another stock.</summary>
internal sealed class RollFlags(bool takesStart = true) : IFlags
{
    private readonly Option<DateOnly?> start = CheckedOption.Parsed(
        "--start",
        "DATE",
        "Plan from this date. Rows outside the new horizon are left out.",
        "a date such as 2027-03-01",
        text =>
            DateSpelling.Read(text, byMonth: true) is { } date
            && (date.DayFirst ?? date.MonthFirst) == (date.MonthFirst ?? date.DayFirst)
                ? (date.DayFirst ?? date.MonthFirst)?.First
                : null
    );

    private readonly FileFlag state = new(
        "--state",
        "Start from this state file or stock export, in place of the case's initial stock."
    );

    public void AddTo(Command command)
    {
        if (takesStart)
        {
            command.Add(start);
        }

        state.AddTo(command);
    }

    public string? State(ParseResult parsed) => state.Read(parsed);

    public CaseBasis Basis(ParseResult parsed) => new() { Start = takesStart ? parsed.GetValue(start) : null };
}
