using System.CommandLine;
using Stockroute.Cases.Format;
using Stockroute.Cases.Reading;
using Stockroute.Tables.Spellings;

namespace Stockroute.Cli.Options;

/// <summary>For a history, the flags that take the place of a case's settings.</summary>
internal sealed class HistoryFlags : IFlags
{
    private readonly Option<int?> length = Choice(
        SettingFormat.PeriodLength,
        "Sum the sales to these periods. Default: the data's own."
    );
    private readonly Option<int?> missing = Choice(SettingFormat.Missing, "What a period without a row sold. Default: zero.");
    private readonly Option<int?> mark = Choice(SettingFormat.DecimalMark, "Needed only where 1,234 could be read both ways.");
    private readonly Option<int?> order = Choice(
        SettingFormat.DateOrder,
        "Needed only where 03/04/2027 could be read both ways."
    );

    public void AddTo(Command command) => Array.ForEach([length, missing, mark, order], command.Add);

    public HistoryRequest Read(ParseResult parsed) =>
        new((PeriodLength?)parsed.GetValue(length), parsed.GetValue(missing) is int choice ? choice == 1 : null)
        {
            Conventions = new Conventions((DecimalMark?)parsed.GetValue(mark), (DateOrder?)parsed.GetValue(order)),
        };

    private static Option<int?> Choice(SettingDefinition setting, string description)
    {
        List<string> choices = [.. setting.Choices!];
        return CheckedOption.Parsed<int?>(
            "--" + setting.Name.Replace('_', '-'),
            string.Join('|', choices),
            description,
            $"{string.Join(", ", choices[..^1])} or {choices[^1]}",
            text => choices.IndexOf(text) is >= 0 and int position ? position : null
        );
    }
}
