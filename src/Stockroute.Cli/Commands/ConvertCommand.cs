using System.CommandLine;
using Stockroute.Cases.Export;
using Stockroute.Cli.Options;
using Stockroute.Cli.Output;
using Stockroute.Reports;

namespace Stockroute.Cli.Commands;

internal sealed class ConvertCommand : Command
{
    public ConvertCommand()
        : base("convert", "Write a case again, as a workbook or as a folder of plain CSV files.")
    {
        var caseArgument = new CaseArgument();
        var path = CaseArgument.PathArgument("PATH", "A new workbook, whose name ends in .xlsx, or a new folder.");
        var sampled = new Option<bool>("--sampled") { Description = "Write distributions out as the scenarios that are drawn from them.", Arity = ArgumentArity.Zero };
        caseArgument.AddTo(this);
        Add(path);
        Add(sampled);
        SetAction(parsed =>
        {
            var source = caseArgument.Open(parsed);
            CaseWriter.Write(parsed.GetRequiredValue(path), parsed.GetValue(sampled) ? SampledExport.Of(source) : CaseExport.Of(source));
            new PlainPrinter(Console.Out).Line($"Wrote {parsed.GetValue(path)}.");
        });
    }
}
