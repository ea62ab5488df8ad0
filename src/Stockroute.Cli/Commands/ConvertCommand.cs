using System.CommandLine;
using Stockroute.Cases.Export;
using Stockroute.Cases.Reading;
using Stockroute.Cli.Options;
using Stockroute.Cli.Output;
using Stockroute.Model;
using Stockroute.Reports.Files;
using Stockroute.Sddp.Exchange;

namespace Stockroute.Cli.Commands;

internal sealed class ConvertCommand : Command
{
    public ConvertCommand()
        : base("convert", "Write a case again, as a workbook, a folder of plain CSV files, or StochOptFormat.")
    {
        var caseArgument = new CaseArgument();
        var path = CaseArgument.PathArgument(
            "PATH",
            "A new file whose name ends in .xlsx, .sof.json or .sof.json.gz, or a new folder."
        );
        var sampled = new Option<bool>("--sampled")
        {
            Description = "Write distributions out as the scenarios that are drawn from them.",
            Arity = ArgumentArity.Zero,
        };
        caseArgument.AddTo(this);
        Add(path);
        Add(sampled);
        SetAction(parsed =>
        {
            var source = caseArgument.Open(parsed, new CaseOptions { KeepsHistory = true });
            var target = parsed.GetRequiredValue(path);
            if (SofFile.IsOne(target))
            {
                var exchange = new CaseExchange(source.File);
                ExchangeWriter.Write(target, exchange);
                StandardError.Write(exchange.Losses());
            }
            else
            {
                CaseWriter.Write(target, parsed.GetValue(sampled) ? SampledExport.Of(source) : CaseExport.Of(source));
            }

            new PlainPrinter(Console.Out).Line($"Wrote {parsed.GetValue(path)}.");
        });
    }
}
