using System.Text.RegularExpressions;

namespace Stockroute.Tests.Cases;

public sealed partial class DocumentedCaseTests
{
    [Fact]
    public void The_small_case_in_the_docs_reads_as_described()
    {
        var page = File.ReadAllText(CaseFolder.Repository("docs/case-format.md"));
        var listings = Listing().Matches(page);
        using var folder = CaseFolder.Of([.. listings.Select(file => (file.Groups[1].Value, file.Groups[2].Value))]);

        var bakery = folder.Read();

        Assert.Equal([1, 20, 20], bakery.Periods.Select(period => period.Scenarios[0].Draws.Count));
        Assert.Equal(90, bakery.Periods[0].Only().Quantity[1, 0]);
        Assert.Equal(3, bakery.Periods[0].Only().Price[1, 0]);
    }

    [GeneratedRegex(@"`(\w+)\.csv`\s+```csv\s+([^`]*)```")]
    private static partial Regex Listing();
}
