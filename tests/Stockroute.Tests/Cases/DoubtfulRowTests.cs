using Stockroute.Cases.Reading;
using Stockroute.Checking;
using Stockroute.Distributions;

namespace Stockroute.Tests.Cases;

public sealed class DoubtfulRowTests
{
    [Theory]
    [InlineData(
        "demand",
        "period,site,quantity,price|1,North,5,9|,South,6,9|2,North,7,9",
        "row 3, column period: the cell is empty"
    )]
    [InlineData("stock", "site,product,initial|North,Bolt,5|North,Bolt,5", "rows 2 and 3: these stock rows are equal")]
    [InlineData(
        "lanes",
        "from,to,product,cost,lead_time|Factory,North,Bolt,3,|Factory,North,,,1|Factory,South,,1,",
        "so Nut can be sent on it"
    )]
    [InlineData("demand", "quantity,price,Forecast Error|5,9,2", "looks like an uncertainty")]
    [InlineData("production", "cost,LotSize|1,50", "looks like a planning rule")]
    [InlineData("production", "cost|\"normal(1, 1)\"", "which makes its mean 1.083")]
    public void A_doubtful_row_gets_a_warning(string table, string text, string expected) =>
        Assert.Contains(WarningsOf(table, text), warning => warning.Contains(expected, StringComparison.Ordinal));

    [Theory]
    [InlineData("demand", "site,product,quantity,price|,,,9|North,Bolt,5,|South,,6,")]
    [InlineData("demand", "site,product,quantity,price|North,Bolt,5,|,Bolt,,9")]
    [InlineData("demand", "quantity,price,comment,owner|\"normal(10, 4)\",9,new,Sam")]
    public void Defaults_and_remarks_get_none(string table, string text) =>
        Assert.DoesNotContain(WarningsOf(table, text), warning => warning.Contains(table + ".csv", StringComparison.Ordinal));

    [Fact]
    public void An_export_in_its_own_words_is_the_same_case()
    {
        var plain = SmallCase.Open(
            ("demand", "site,product,quantity,price|North,Bolt,\"gamma(5, 2)\",9"),
            ("stock", "site,product,initial|North,Nut,4")
        );
        var export = SmallCase.Open(
            ("demand", "Location,SKU,Qty,Std Dev,price|North,Bolt,5,2,9"),
            ("stock", "location,Material,On Hand|North,Nut,4")
        );

        Assert.Equal(plain.Fingerprint, export.Fingerprint);
    }

    [Fact]
    public void A_column_under_its_own_name_wins_over_a_synonym() =>
        Assert.Equal(
            SmallCase.Open(("demand", "product,quantity,price|Bolt,5,9")).Fingerprint,
            SmallCase.Open(("demand", "material,product,quantity,price|steel,Bolt,5,9")).Fingerprint
        );

    [Theory]
    [InlineData(2.0, 2.0)]
    [InlineData(0.3, 1.5)]
    [InlineData(400.0, 90.0)]
    public void The_new_distributions_have_the_mean_and_spread_that_they_are_given(double mean, double deviation) =>
        Assert.All<Distribution>([new Gamma(mean, deviation), new NegativeBinomial(mean, deviation)], distribution =>
        {
            var draws = Enumerable.Range(0, 50_000).Select(step => distribution.Quantile((step + 0.5) / 50_000)).ToList();
            Assert.Equal(mean, draws.Average(), 0.002 * mean);
            Assert.Equal(deviation, Math.Sqrt(draws.Average(draw => Math.Pow(draw - mean, 2))), 0.01 * deviation);
        });

    private static IReadOnlyList<string> WarningsOf(string table, string text)
    {
        using var folder = SmallCase.Folder((table, text));
        return CaseCheck.Of(CaseReader.Open(folder.Path)).Warnings;
    }
}
