using System.CommandLine;
using Stockroute.Cli.Options;
using Stockroute.Cli.Output;
using Stockroute.Reports.Files;

namespace Stockroute.Cli.Commands;

internal sealed class NewCommand : Command
{
    public NewCommand()
        : base("new", "Write a working case to start from.")
    {
        var path = CaseArgument.PathArgument("PATH", "A new workbook, whose name ends in .xlsx, or a new folder.");
        var template = CheckedOption.Parsed(
            "--template",
            "NAME",
            "distributor or manufacturer, each with a sales history; or small, which is the default.",
            "small, distributor or manufacturer",
            text => Examples.Templates.Contains(text) ? text : null
        );
        Add(path);
        Add(template);
        SetAction(parsed =>
        {
            CaseWriter.Write(parsed.GetRequiredValue(path), Examples.SheetsOf(parsed.GetValue(template) ?? "small"));
            new PlainPrinter(Console.Out).Line(
                $"Wrote {parsed.GetValue(path)}. Edit it, then run 'stockroute check' and 'stockroute solve' on it."
            );
        });
    }
}
