using System.Text;
using Stockroute.Cases;
using Stockroute.Cases.Reading;
using Stockroute.Tables.Files;
using static Stockroute.Tests.Cases.SmallCase;

namespace Stockroute.Tests.Cases;

/// <summary>Files as people save them. The expected values are what their authors meant.</summary>
public sealed class SpellingTests
{
    [Theory]
    [InlineData("cost|1,5", 1.5)]
    [InlineData("cost|\"1,5\"", 1.5)]
    [InlineData("cost|1.234", 1.234)]
    [InlineData("site,cost|,\"1,234\"", 1234)]
    [InlineData("site,cost|,\"$1,234.50\"", 1234.5)]
    [InlineData("site,cost|,\"1,23,456\"", 123456)]
    [InlineData("site,cost|,(12.5)", -12.5)]
    [InlineData("site,cost|,-£3", -3)]
    [InlineData("site,cost|,\u22123", -3)]
    [InlineData("site,cost|,7%", 0.07)]
    [InlineData("site,cost|, $ - ", 0)]
    [InlineData("site,cost|,１２．５元", 12.5)]
    [InlineData("site;cost|;1.234,5 €", 1234.5)]
    [InlineData("site;cost|;1\u202F234,5", 1234.5)]
    [InlineData("site;cost|;CHF 1'234.50", 1234.5)]
    [InlineData("site;cost|;1,5E+03", 1500)]
    [InlineData("site;cost|;0,125", 0.125)]
    [InlineData("site;cost|;12,5 %", 0.125)]
    [InlineData("site;cost;capacity|;1.234;|;;0,5", 1234)]
    [InlineData("site;cost;capacity|;1,234;|;;0,5", 1.234)]
    [InlineData("site;cost;capacity|;1,234;|;;0.5", 1234)]
    [InlineData("cost;capacity|2,5;7.5", 2.5)]
    [InlineData("site\tcost|\t2.5", 2.5)]
    [InlineData("sep=;|site;cost|;2,5", 2.5)]
    [InlineData("Costs, as of May; draft||  SITE ; Cost (EUR) ;;|;;;|; 2,5 ;;|;;;", 2.5)]
    [InlineData("site,cost\r,2.5\r", 2.5)]
    [InlineData("cost,capacity|2.5", 2.5)]
    [InlineData("cost,site|2.5,,,", 2.5)]
    public void A_number_means_what_its_author_meant(string production, double expected) =>
        Assert.Equal(expected, Read(("production", production)).Periods[0].Only().ProductionCost[Factory, Nut]);

    [Theory]
    [InlineData("settings", "setting;value|periods;3|discount;0,9", 1234)]
    [InlineData("settings", "setting,value|periods,3|Decimal Mark,comma", 1234)]
    [InlineData("settings", "setting,value|periods,3|decimal_mark,point", 1.234)]
    public void A_doubtful_number_is_settled_by_a_setting_or_by_files_saved_alike(string table, string text, double expected) =>
        Assert.Equal(
            expected,
            Read(("production", "site;cost|;1.234"), (table, text)).Periods[0].Only().ProductionCost[Factory, Nut]
        );

    [Fact]
    public void A_plain_file_keeps_its_decimal_points_beside_one_with_decimal_commas()
    {
        var read = Read(("production", "site,cost|,1.234"), ("stock", "site;holding_cost|;0,5"));

        Assert.Equal(1.234, read.Periods[0].Only().ProductionCost[Factory, Nut]);
    }

    [Theory]
    [InlineData("site;quantity|;\"normal(100,5; 20)\"")]
    [InlineData("site;quantity|;Normal (100,5; 20)")]
    [InlineData("site;quantity|;normal(100,5, 20)")]
    [InlineData("site,quantity|,normal(100.5,20)")]
    [InlineData("quantity|normal（100.5，20）")]
    public void A_distribution_may_be_typed_in_any_locale(string demand) =>
        Assert.Equal(Open(("demand", "quantity|\"normal(100.5, 20)\"")).Fingerprint, Open(("demand", demand)).Fingerprint);

    [Theory]
    [InlineData("utf-8", "Köln", "螺栓")]
    [InlineData("utf-16", "Köln", "螺栓")]
    [InlineData("utf-16BE", "Köln", "螺栓")]
    [InlineData("windows-1252", "Müller", "Café")]
    [InlineData("windows-1252", "Österreich", "PRODUÇÃO")]
    [InlineData("gb18030", "北京", "螺栓")]
    [InlineData("gb18030", "A仓", "产品B")]
    [InlineData("gb18030", "上海", "模")]
    public void The_encoding_is_found(string name, string site, string product)
    {
        var encoding = TextEncodings.Named(name)!;
        foreach (var mark in new[] { [], encoding.GetPreamble() })
        {
            using var folder = Folder();
            File.WriteAllBytes(
                Path.Combine(folder.Path, "sites.csv"),
                [.. mark, .. encoding.GetBytes($"site,role\r\n{site},market\r\n")]
            );
            File.WriteAllBytes(
                Path.Combine(folder.Path, "products.csv"),
                [.. mark, .. encoding.GetBytes($"product\r\n{product}\r\n")]
            );

            var read = folder.Read();

            Assert.Equal([site, product], [read.Sites[0].Name, read.Products[0].Name]);
        }
    }

    [Fact]
    public void Another_code_page_needs_the_option()
    {
        using var folder = Folder();
        var cyrillic = TextEncodings.Named("cp1251")!;
        File.WriteAllBytes(Path.Combine(folder.Path, "products.csv"), cyrillic.GetBytes("product\nГайка\n"));

        Assert.Contains("--encoding", Assert.Throws<InvalidCaseException>(folder.Read).Message);
        Assert.Equal("Гайка", CaseReader.Read(folder.Path, cyrillic).Case.Products[0].Name);
        Assert.StartsWith(
            "products.csv, row 2",
            Assert.Throws<InvalidCaseException>(() => CaseReader.Read(folder.Path, Encoding.UTF8)).Message
        );
    }

    [Fact]
    public void File_names_may_have_any_case_but_two_cannot_be_one_table()
    {
        using var folder = Folder();
        File.Move(Path.Combine(folder.Path, "demand.csv"), Path.Combine(folder.Path, " Demand.TSV"));
        Assert.Equal(10, folder.Read().Periods[0].Only().Quantity[North, Nut]);

        File.WriteAllText(Path.Combine(folder.Path, "demand.txt"), "quantity\n5");
        Assert.Contains("both the table demand", Assert.Throws<InvalidCaseException>(folder.Read).Message);
    }

    [Fact]
    public void A_remark_below_a_table_is_not_a_row_for_everything()
    {
        var file = Open(("orders", "site,limit,note|North,5,|,,checked in May"));

        Assert.False(file.Case.UsesOrders[South, Nut]);
        Assert.Contains(file.Notices, notice => notice.Contains("row 3 has nothing", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("month", "2027-04-01", "2")]
    [InlineData("month", "2027/4/30 00:00:00", "2")]
    [InlineData("month", "01.04.2027", "2")]
    [InlineData("month", "30/04/27", "2")]
    [InlineData("month", "4/30/2027", "2")]
    [InlineData("month", "Apr-27", "2")]
    [InlineData("month", "1-Apr-27", "2")]
    [InlineData("month", "April 1st, 2027", "2")]
    [InlineData("month", "1. März 2027", "1")]
    [InlineData("month", "2027年5月", "3")]
    [InlineData("month", "46507", "2")]
    [InlineData("month", "20270501", "3")]
    [InlineData("month", "Q2 2027", "2..3")]
    [InlineData("month", "2027-03 .. 2027-04", "1..2")]
    [InlineData("week", "2027-W10", "2")]
    [InlineData("week", "Mon 15 Mar 2027", "3")]
    [InlineData("day", "2027-03-03T00:00:00Z", "3")]
    [InlineData("quarter", "2027-06-01", "2")]
    [InlineData("quarter", "Period 3", "3")]
    public void A_date_stands_for_its_period(string length, string date, string period)
    {
        var settings = ("settings", $"setting,value|periods,3|start,2027-03-01|period_length,{length}");

        Assert.Equal(
            Open(("demand", $"period,quantity|{period},5")).Fingerprint,
            Open(settings, ("demand", $"period,quantity|\"{date}\",5")).Fingerprint
        );
    }

    [Theory]
    [InlineData("|date_order,dmy", "", "2")]
    [InlineData("|date_order,mdy", "", "1")]
    [InlineData("", "|31/05/2027,7", "2")]
    [InlineData("", "|05/31/2027,7", "1")]
    [InlineData("", "", null)]
    public void Day_and_month_are_settled_and_never_guessed(string setting, string row, string? period)
    {
        (string, string)[] tables =
        [
            ("settings", $"setting,value|periods,3|start,2027-03-01|period_length,month{setting}"),
            ("demand", $"period,quantity|03/04/2027,5{row}"),
        ];

        if (period is null)
        {
            Assert.StartsWith(
                "demand.csv, row 2, column period: '03/04/2027' may have its day or its month first",
                Assert.Single(Faults(tables)).ToString()
            );
            return;
        }

        Assert.Equal(
            Open(("demand", $"period,quantity|{period},5{(row == "" ? "" : "|3,7")}")).Fingerprint,
            Open(tables).Fingerprint
        );
    }

    [Theory]
    [InlineData("demand", "site,price,1,2,3|North,9,5,,7", "site,period,price,quantity|North,1,9,5|North,3,9,7")]
    [InlineData(
        "demand",
        "site,price_slope,P1,P2..3|North,2,5,6",
        "site,period,price_slope,market_size|North,1,2,5|North,2..3,2,6"
    )]
    [InlineData("demand", "measure,1,2|Quantity,5,6|price,8,9", "period,quantity,price|1,5,8|2,6,9")]
    [InlineData("demand", "quantity 1,price 1,quantity 2|5,8,poisson(6)", "period,quantity,price|1,5,8|2,poisson(6),")]
    [InlineData(
        "demand",
        "site,price,Mar 2027,Apr 2027|North,,5,6|,9,,",
        "site,period,quantity,price|North,1,5,|North,2,6,|,,,9"
    )]
    [InlineData("orders", "site,1,2|North,5,6", "site,period,limit|North,1,5|North,2,6")]
    [InlineData("arrivals", "site,product,2,3|North,Nut,5,", "site,product,period,quantity|North,Nut,2,5")]
    [InlineData(
        "lanes",
        "from,to,lead_time,measure,1,2|Depot,North,1,cost,5,6",
        "from,to,period,cost,lead_time|Depot,North,,,1|Depot,North,1,5,|Depot,North,2,6,"
    )]
    [InlineData("scenarios", "scenario,2,3|a,25%,0.5|b,75%,0.5", "scenario,period,probability|a,2,0.25|a,3,0.5|b,2,0.75|b,3,0.5")]
    public void A_wide_table_is_the_long_one(string table, string wide, string plain)
    {
        var calendar = ("settings", "setting,value|periods,3|start,2027-03-01|period_length,month");

        Assert.Equal(Open((table, plain)).Fingerprint, Open(calendar, (table, wide)).Fingerprint);
    }
}
