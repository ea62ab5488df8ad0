using System.Globalization;
using Stockroute.Reports;

namespace Stockroute.Cli.Tests.Reports;

public sealed class CsvWriterTests
{
    [Theory]
    [InlineData("北京 [east]", "北京 [east]")]
    [InlineData("5\" pipe", "\"5\"\" pipe\"")]
    [InlineData("a,b", "\"a,b\"")]
    [InlineData("a;b", "\"a;b\"")]
    [InlineData("a\nb", "\"a\nb\"")]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("+1", "'+1")]
    [InlineData("-1", "'-1")]
    [InlineData("@A1", "'@A1")]
    [InlineData("\t=1", "\"'\t=1\"")]
    [InlineData("=SUM(1,2)", "\"'=SUM(1,2)\"")]
    public void A_name_stays_one_cell_of_text(string name, string expected)
    {
        using var output = new StringWriter();
        new CsvWriter(output).Text(name);
        Assert.Equal(expected, output.ToString());
    }

    [Theory]
    [InlineData(-1234.5, "-1234.5")]
    [InlineData(84.99999999999997, "85")]
    [InlineData(-0.0, "0")]
    [InlineData(double.NaN, "")]
    [InlineData(null, "")]
    public void A_number_is_plain_in_a_locale_with_a_decimal_comma(double? number, string expected)
    {
        using var output = new StringWriter(new NumberFormatInfo { NumberDecimalSeparator = "," });
        new CsvWriter(output).Number(number);
        Assert.Equal(expected, output.ToString());
    }
}
