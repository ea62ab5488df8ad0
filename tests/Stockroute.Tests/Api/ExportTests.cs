using System.Globalization;
using Stockroute.Cases.Reading;
using Stockroute.Model;
using Stockroute.Reports.Files;
using Stockroute.Sddp.Modeling;

namespace Stockroute.Tests.Api;

public sealed class ExportTests
{
    public static TheoryData<string, double> Optima()
    {
        var optima = new TheoryData<string, double>();
        foreach (var line in File.ReadLines(CaseFolder.Repository("tests/cases/expected.csv")).Skip(1))
        {
            var cells = line.Split(',');
            optima.Add(cells[0], double.Parse(cells[1], CultureInfo.InvariantCulture));
        }

        return optima;
    }

    [Theory]
    [MemberData(nameof(Optima))]
    public void An_exported_case_has_the_known_optimum_or_says_what_was_lost(string name, double optimum)
    {
        var file = CaseReader.Read(CaseFolder.Repository($"tests/cases/{name}"));
        var exchange = new CaseExchange(file);
        if (file.Case.Settings.RiskWeight > 0)
        {
            Assert.Contains(exchange.Losses(), loss => loss.Contains("risk_weight", StringComparison.Ordinal));
            return;
        }

        using var folder = CaseFolder.Of();
        var path = Path.Combine(folder.Path, "case.sof.json.gz");
        ExchangeWriter.Write(path, exchange);
        var result = PolicyGraph
            .Load(path)
            .Solve(new GraphOptions { Gap = 1e-4, Threads = 1 }, null, TestContext.Current.CancellationToken)
            .Result;

        Assert.InRange(result.Bound!.Value - optimum, -1e-4 - (1e-7 * Math.Abs(optimum)), 1e-4 + (1.1e-4 * Math.Abs(optimum)));
    }
}
