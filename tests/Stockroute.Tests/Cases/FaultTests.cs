using CsCheck;
using Stockroute.Cases;
using Stockroute.Cases.Reading;
using static Stockroute.Tests.Cases.SmallCase;

namespace Stockroute.Tests.Cases;

public sealed class FaultTests
{
    [Theory]
    [InlineData("demand", "site,quantity|Nroth,1|Nroth,2", 2, "site", "did you mean 'North'?")]
    [InlineData("demand", "product,quantity|bolt,1", 2, "product", "did you mean 'Bolt'?")]
    [InlineData("demand", "scenario,quantity|wet,1", 2, "scenario", "not a scenario in scenarios.csv")]
    [InlineData("demand", "quantty|1", 1, "quantty", "did you mean 'quantity'?")]
    [InlineData("demand", "quantity,quantity|1,2", 1, "quantity", "twice")]
    [InlineData("demand", "", null, null, "no rows")]
    [InlineData("demand", "site,quantity|North,1,x", 2, null, "needs quotes")]
    [InlineData("demand", "quantity (000s)|1", 1, "quantity (000s)", "takes no unit")]
    [InlineData("demand", "quantity;price|1.234;2", 2, "quantity", "decimal_mark")]
    [InlineData("demand", "quantity;price|1,234;2", 2, "quantity", "decimal_mark")]
    [InlineData("demand", "quantity|1,234", 2, "quantity", "decimal_mark")]
    [InlineData("demand", "quantity;price|2.5;1.250|1,5;", 2, "price", "different decimal marks")]
    [InlineData("demand", "quantity|1,23,4", 2, "quantity", "not a number")]
    [InlineData("demand", "quantity|12 34", 2, "quantity", "not a number")]
    [InlineData("demand", "quantity|5 kg", 2, "quantity", "not a number")]
    [InlineData("demand", "quantity|-", 2, "quantity", "write 0")]
    [InlineData("demand", "quantity|#N/A", 2, "quantity", "spreadsheet error")]
    [InlineData("demand", "period,quantity|2027-01-01,1", 2, "period", "needs the settings start and period_length")]
    [InlineData("demand", "site,1,2,9|North,1,2,3|South,1,2,3", 2, "9", "outside the periods")]
    [InlineData("demand", "site,1,2|North,1,x", 2, "2", "not a number")]
    [InlineData("demand", "site,Jan|North,1", 2, "Jan", "not a period")]
    [InlineData("demand", "period,quantity,2|1,1,1", 1, "2", "has a period column")]
    [InlineData("lanes", "from,to,1,2|Depot,North,1,2", 2, null, "add a column 'measure'")]
    [InlineData("settings", "setting,value|periods,3|start,2027-01-01", 3, "value", "both of the settings")]
    [InlineData("settings", "setting,value|periods,3|period_length,week|start,03/04/2027", 4, "value", "date_order")]
    [InlineData("demand", "quantity", null, null, "no rows")]
    [InlineData("demand", "North,1|South,2", 1, null, "must name the columns")]
    [InlineData("demand", "quantity,price|1,5,", 2, null, "has 3 cells")]
    [InlineData("demand", "quantity,|1,7", 2, null, "has no name")]
    [InlineData("demand", "site,quantity|North,\"1|South,2", 2, "quantity", "never closed")]
    [InlineData("demand", "site,quantity|\"North,1|\"South\",2", 2, "site", "not closed")]
    [InlineData("demand", "quantity|||NaN", 4, "quantity", "not a number")]
    [InlineData("demand", "quantity|Infinity", 2, "quantity", "leave the cell empty")]
    [InlineData("demand", "quantity|1e999", 2, "quantity", "not a number")]
    [InlineData("demand", "quantity|1e30", 2, "quantity", "too large")]
    [InlineData("demand", "quantity|-1", 2, "quantity", "must not be negative")]
    [InlineData("demand", "quantity,min_fill|1,1.5", 2, "min_fill", "from 0 to 1")]
    [InlineData("demand", "period,quantity|0,1", 2, "period", "outside the periods 1 to 3")]
    [InlineData("demand", "period,quantity|2..4,1", 2, "period", "outside the periods 1 to 3")]
    [InlineData("demand", "period,quantity|3..2,1", 2, "period", "did you mean '2..3'?")]
    [InlineData("demand", "period,quantity|1-2,1", 2, "period", "not a period")]
    [InlineData("demand", "period,quantity|1.5,1", 2, "period", "not a period")]
    [InlineData("demand", "site,market_size|North,5|South,6", 2, "market_size", "needs a price_slope")]
    [InlineData("demand", "market_size,price_slope|5,|,0", 3, "price_slope", "above 0")]
    [InlineData("demand", "market_size,price_slope|5,x", 2, "price_slope", "not a number")]
    [InlineData("demand", "site,market_size,price_slope,quantity|,5,1,|South,,,4", 2, "market_size", "quantity (row 3)")]
    [InlineData("demand", "site,product,quantity|North,,1|,Nut,2", 3, "quantity", "rows 2 and 3")]
    [InlineData("demand", "quantity|poisson(1)|poisson(2)", 3, "quantity", "rows 2 and 3")]
    [InlineData("demand", "quantity|\"nromal(1, 2)\"", 2, "quantity", "did you mean 'normal'?")]
    [InlineData("demand", "quantity|normal(1)", 2, "quantity", "normal(mean, sd)")]
    [InlineData("demand", "quantity|poisson(3", 2, "quantity", "poisson(mean)")]
    [InlineData("demand", "quantity|poisson(-3)", 2, "quantity", "mean must not be negative")]
    [InlineData("demand", "quantity|\"normal(1, -2)\"", 2, "quantity", "sd must not be negative")]
    [InlineData("demand", "quantity|\"lognormal(0, 2)\"", 2, "quantity", "above 0")]
    [InlineData("demand", "quantity|\"uniform(2, 1)\"", 2, "quantity", "low must not be above high")]
    [InlineData("demand", "quantity|\"uniform(-1, 1)\"", 2, "quantity", "low must not be negative")]
    [InlineData("demand", "quantity|\"triangular(1, 5, 3)\"", 2, "quantity", "mode")]
    [InlineData("stock", "holding_cost|poisson(3)", 2, "holding_cost", "no distribution")]
    [InlineData("stock", "scenario,holding_cost|wet,1", 1, "scenario", "cannot vary by scenario")]
    [InlineData("lanes", "from,cost|Depot,1", 1, "to", "required column")]
    [InlineData("lanes", "form,to|Depot,North", 1, "form", "did you mean 'from'?")]
    [InlineData("lanes", "from,to|Depot,", 2, "to", "must not be empty")]
    [InlineData("lanes", "from,to|Depot,Depot", 2, "to", "to itself")]
    [InlineData("lanes", "from,to,product,capacity|Depot,North,Nut,5", 2, "capacity", "names no product")]
    [InlineData("lanes", "from,to,period,lead_time|Depot,North,1,1", 2, "lead_time", "names no period")]
    [InlineData("lanes", "from,to,lead_time|Depot,North,0.5", 2, "lead_time", "whole number")]
    [InlineData("lanes", "from,to,lead_time|Depot,North,1|Depot,North,2", 3, "lead_time", "from Depot to North")]
    [InlineData("lane", "from,to|Depot,North", null, null, "did you mean 'lanes.csv'?")]
    [InlineData("production", "period,lead_time|2,1", 2, "lead_time", "names no period")]
    [InlineData("recipes", "product,component,quantity|Nut,Nut,1", 2, "component", "its own component")]
    [InlineData("recipes", "product,component,quantity|Nut,Bolt,", 2, "quantity", "must not be empty")]
    [InlineData("recipes", "product,component,quantity|Nut,Bolt,1|Nut,Bolt,2", 3, "quantity", "rows 2 and 3")]
    [InlineData("arrivals", "site,product,period,quantity|North,Nut,,1", 2, "period", "must not be empty")]
    [InlineData("products", "product,size|Nut,1|Nut,2", 3, "size", "rows 2 and 3")]
    [InlineData("products", "product,size|,1", null, "product", "no row names a product")]
    [InlineData("sites", "site,role|North,markte", 2, "role", "did you mean 'market'?")]
    [InlineData("sites", "site,role|North,market|Nort,", 3, "role", "did you mean 'North'?")]
    [InlineData("sites", "site,role|North,market|North,hub", 3, "role", "rows 2 and 3")]
    [InlineData("settings", "setting,value|seed,1", null, null, "periods is required")]
    [InlineData("settings", "setting,value|period,3", 2, "setting", "did you mean 'periods'?")]
    [InlineData("settings", "setting,value|periods,1000000000", 2, "value", "from 1 to 10000")]
    [InlineData("settings", "setting,value|periods,3|periods,4", 3, "value", "rows 2 and 3")]
    [InlineData("settings", "setting,value|periods,3|samples,1e9", 3, "value", "from 1 to 100000")]
    [InlineData("settings", "setting,value|periods,3|sampling,latn", 3, "value", "did you mean 'latin'?")]
    [InlineData("settings", "setting,value|periods,3|risk_tail,0", 3, "value", "above 0")]
    [InlineData("settings", "setting,value|periods,3|seed,1.5", 3, "value", "whole number")]
    [InlineData("scenarios", "scenario,probability|a,0.5|b,0.4", 3, "probability", "add up to 0.9")]
    [InlineData("scenarios", "scenario,probability|a,0.7|b,0.7|c,", 4, "probability", "add up to 1.4")]
    [InlineData("scenarios", "scenario,probability|a,0.5|b,0.5|a,0.6", 4, "probability", "rows 2 and 4")]
    [InlineData("scenarios", "period,scenario,after|1,wet,|2,wet,wte", 3, "after", "did you mean 'wet'?")]
    [InlineData("scenarios", "period,scenario,after|1,a,|1,b,|2,a,a", 4, "after", "period 2 after 'b'")]
    [InlineData("scenarios", "scenario,after|a,a", 2, "after", "before period 1")]
    public void One_mistake_gives_one_located_fault(string table, string text, int? row, string? column, string says)
    {
        var fault = Assert.Single(Faults((table, text)));

        Assert.Equal(new Fault(table + ".csv", row, column, fault.Message), fault);
        Assert.Contains(says, fault.Message);
    }

    [Fact]
    public void A_fault_prints_as_much_of_its_place_as_it_has()
    {
        Assert.Equal("demand.csv, row 4, column price: why", new Fault("demand.csv", 4, "price", "why").ToString());
        Assert.Equal("demand.csv: why", new Fault("demand.csv", null, null, "why").ToString());
    }

    [Fact]
    public void Faults_of_cells_and_of_combined_rows_come_together()
    {
        var faults = Faults(
            ("lanes", "from,to|Depot,Depot|Depot,Nowhere"),
            ("stock", "holding_cost,capacity|1,|2,|,-1"),
            ("demand", "market_size|5")
        );

        Assert.Equal(
            ["lanes.csv 2", "lanes.csv 3", "stock.csv 3", "stock.csv 4", "demand.csv 2"],
            faults.Select(fault => $"{fault.File} {fault.Row}")
        );
    }

    [Fact]
    public void A_ruined_table_is_cut_short_and_hides_no_other()
    {
        var faults = Faults(("stock", "initial" + string.Concat(Enumerable.Repeat("|x", 50))), ("orders", "limit|-1"));

        Assert.Equal(22, faults.Count);
        Assert.Equal("stock.csv: and 30 more in this file", faults[20].ToString());
        Assert.Equal("orders.csv", faults[21].File);
    }

    [Fact]
    public void A_missing_table_is_one_fault_however_often_its_names_are_used()
    {
        using var folder = Folder(("demand", "site,quantity|North,1|South,2"));
        File.Delete(Path.Combine(folder.Path, "sites.csv"));

        var fault = Assert.Single(Assert.Throws<InvalidCaseException>(folder.Read).Faults);

        Assert.Equal("sites.csv: this required table is missing", fault.ToString());
    }

    [Fact]
    public void A_path_that_is_no_case_says_what_it_is()
    {
        using var empty = CaseFolder.Of(("notes", ""));

        Assert.Contains("holds no case", Refusal(empty.Path));
        Assert.Contains("no such folder", Refusal(Path.Combine(empty.Path, "absent")));
        Assert.Contains("this is a file", Refusal(Path.Combine(empty.Path, "notes.csv")));

        static string Refusal(string path) => Assert.Throws<InvalidCaseException>(() => CaseReader.Read(path)).Message;
    }

    [Fact]
    public void A_case_too_large_to_draw_is_refused()
    {
        var faults = Faults(("settings", "setting,value|periods,1000|samples,100000"), ("demand", "quantity|poisson(3)"));

        Assert.StartsWith("settings.csv, row 3, column value: the case is too large", Assert.Single(faults).ToString());
    }

    [Fact]
    public void Extras_that_do_not_look_misspelt_are_notices()
    {
        var file = Open(
            ("notes", "anything"),
            ("settings", "setting,value|periods,3|author,Ada"),
            ("demand", "quantity,comment|1,\"guess, from May\"")
        );

        Assert.Collection(
            file.Notices,
            notice => Assert.StartsWith("notes.csv: ", notice),
            notice => Assert.StartsWith("settings.csv: setting 'author'", notice),
            notice => Assert.StartsWith("demand.csv: column 'comment'", notice)
        );
    }

    [Fact]
    public void A_damaged_case_is_read_or_refused_but_never_crashes()
    {
        string[] scraps = ["", ",", "\"", "\n", "-", "..", "0", "9", "1e308", "(", "poisson(2)", "low", "M1", "P1", "\0"];
        var cases = Directory.GetDirectories(CaseFolder.Repository("tests/cases"), "mixed-*").Order().ToArray();
        var edits = Gen.Select(Gen.Int[0, 99], Gen.Int[0, 9999], Gen.Int[0, 4], Gen.OneOf(scraps)).Array[1, 3];

        Seeded.Check(Gen.Select(Gen.OneOf(cases), edits), 150, example =>
        {
            var (source, damage) = example;
            var files = Directory.GetFiles(source).Order().ToArray();
            var texts = Array.ConvertAll(files, File.ReadAllText);
            foreach (var (file, position, removed, scrap) in damage)
            {
                var text = texts[file % files.Length];
                var start = position % (text.Length + 1);
                texts[file % files.Length] = text[..start] + scrap + text[Math.Min(start + removed, text.Length)..];
            }

            using var folder = CaseFolder.Of([.. files.Select((file, i) => (Path.GetFileNameWithoutExtension(file), texts[i]))]);
            if (Record.Exception(folder.Read) is { } failure)
            {
                Assert.True(failure is InvalidCaseException { Faults.Count: > 0 }, failure.ToString());
            }
        });
    }
}
