using System.CommandLine;
using Stockroute.Cases.Export;
using Stockroute.Cli.Options;
using Stockroute.Cli.Output;
using Stockroute.Reports.Files;

namespace Stockroute.Cli.Commands;

internal sealed class NewCommand : Command
{
    public NewCommand()
        : base("new", "Write a small working case to start from.")
    {
        var path = CaseArgument.PathArgument("PATH", "A new workbook, whose name ends in .xlsx, or a new folder.");
        Add(path);
        SetAction(parsed =>
        {
            CaseWriter.Write(parsed.GetRequiredValue(path), Template.Sheets);
            new PlainPrinter(Console.Out).Line(
                $"Wrote {parsed.GetValue(path)}. Edit it, then run 'stockroute check' and 'stockroute solve' on it."
            );
        });
    }
}
