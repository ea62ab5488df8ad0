using Stockroute.Cases.Export;
using Stockroute.Cases.Reading;
using Stockroute.Checking;
using Stockroute.Reports.Files;
using Stockroute.Running;
using Stockroute.Tables.Files;

namespace Stockroute.Tests.Cases;

public sealed class TemplateTests
{
    [Theory]
    [InlineData("distributor", "garden-tools")]
    [InlineData("manufacturer", "pumps")]
    public void A_template_is_its_example_and_gets_no_warning(string template, string example)
    {
        using var scratch = CaseFolder.Of();
        var path = Path.Combine(scratch.Path, "new.xlsx");

        CaseWriter.Write(path, Examples.SheetsOf(template));

        var source = CaseReader.Open(path);
        Assert.Equal(CaseReader.Read(CaseFolder.Repository($"examples/{example}")).Fingerprint, source.File.Fingerprint);
        Assert.Equal("EUR", source.File.Case.Settings.Currency);
        Assert.Empty(CaseCheck.Of(source).Warnings);
    }

    [Fact]
    public void A_copy_keeps_the_currency_and_its_dates_stay_put_when_the_start_moves()
    {
        using var scratch = CaseFolder.Of();
        CaseWriter.Write(scratch.Path, CaseExport.Of(CaseReader.Open(CaseFolder.Repository("examples/pumps"))));
        var state = Path.Combine(scratch.Path, "count.csv");
        File.WriteAllLines(state, ["item,location,qty,period", "Small motor,Factory,500,2027-01-11"]);
        var options = new CaseOptions { Basis = new() { Start = new DateOnly(2027, 1, 4) } };

        var source = OpeningState.Open(own => CaseReader.Open(scratch.Path, own), options, new TableFile(state, new()));

        Assert.Equal("EUR", source.File.Case.Settings.Currency);
        Assert.Equal(1000, source.File.Case.Periods[1].Arrivals[3, 3]);
        Assert.Contains(CaseCheck.Of(source).Warnings, warning => warning.Contains("counts twice", StringComparison.Ordinal));
    }
}
