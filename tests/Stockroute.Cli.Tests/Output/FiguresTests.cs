using Stockroute.Reports;

namespace Stockroute.Cli.Tests.Output;

public sealed class FiguresTests
{
    [Theory]
    [InlineData(0, "0%")]
    [InlineData(1e-12, "under 0.000001%")]
    [InlineData(1.01e-8, "0.0000011%")]
    [InlineData(0.0001, "0.01%")]
    [InlineData(0.00010001, "0.011%")]
    [InlineData(0.0007, "0.07%")]
    [InlineData(0.391, "40%")]
    [InlineData(1.234, "124%")]
    [InlineData(1e40, "over 1,000%")]
    public void A_gap_is_never_rounded_down(double gap, string expected) => Assert.Equal(expected, Figures.Gap(gap));

    [Theory]
    [InlineData(-0.0, "0.00")]
    [InlineData(-1234567.891, "-1,234,567.89")]
    [InlineData(0.5, "0.50")]
    [InlineData(0.0012345, "0.00123")]
    [InlineData(2.5e-7, "2.5e-7")]
    public void An_amount_keeps_its_leading_digits(double amount, string expected) =>
        Assert.Equal(expected, Figures.Amount(amount));
}
