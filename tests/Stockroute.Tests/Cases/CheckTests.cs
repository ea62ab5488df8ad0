using Stockroute.Cases.Reading;
using Stockroute.Checking;

namespace Stockroute.Tests.Cases;

public sealed class CheckTests
{
    private static readonly (string, string)[] Sound =
    [
        ("production", "cost|2"),
        ("lanes", "from,to,cost|Factory,Depot,1|Depot,North,1|Depot,South,1"),
        ("demand", "quantity,price|10,9"),
    ];

    [Theory]
    [InlineData("lanes", "from,to|Factory,North", "no lane reaches South")]
    [InlineData("lanes", "from,to,product|Factory,North,|Factory,South,Nut", "Bolt at South has demand, but no route")]
    [InlineData("production", "product,cost|Nut,2", "nobody makes Bolt")]
    [InlineData("demand", "site,product,quantity,price|,,10,9|North,Bolt,,5.5", "it fetches at most 5.5, and costs at least 6")]
    [InlineData("production", "product,cost,capacity|,2,|Nut,,19", "60 must be made over the season, and at most 57")]
    [InlineData(
        "sites",
        "site,role,production_capacity|Factory,plant,50|Depot,hub,|North,market,|South,market,",
        "it takes 180 over the season, and the plants have 150"
    )]
    [InlineData(
        "lanes",
        "from,to,capacity|Factory,North,29|Factory,South,",
        "demand at North is beyond the capacity of its lanes"
    )]
    [InlineData("stock", "period,initial|2,5", "stock.csv, row 2: its initial stock applies to nothing")]
    [InlineData("orders", "period,limit|3,5", "orders.csv, row 2: its limit applies to nothing")]
    [InlineData("recipes", "site,product,component,quantity|Depot,Bolt,Nut,1", "recipes.csv, row 2: the row applies to nothing")]
    [InlineData("demand", "site,quantity,price|,10,9|Depot,,8", "demand.csv, row 3: the row applies to nothing")]
    public void One_slip_gives_one_warning(string table, string text, string says) =>
        Assert.Contains(says, Assert.Single(Warnings((table, text))));

    [Fact]
    public void A_row_for_a_scenario_of_another_period_applies_to_nothing()
    {
        var warnings = Warnings(
            ("scenarios", "period,scenario|2,wet|2,dry"),
            ("demand", "period,scenario,quantity,price|,,10,9|3,wet,5,")
        );

        Assert.Contains("demand.csv, row 3: the row applies to nothing", Assert.Single(warnings));
    }

    [Fact]
    public void A_sound_case_gives_none()
    {
        Assert.Empty(Warnings());
        Assert.All(Directory.GetDirectories(CaseFolder.Repository("examples")), example =>
            Assert.Empty(CaseCheck.Of(CaseReader.Open(example)).Warnings)
        );
    }

    private static IReadOnlyList<string> Warnings(params (string, string)[] tables)
    {
        using var folder = SmallCase.Folder([.. Sound, .. tables]);
        return CaseCheck.Of(CaseReader.Open(folder.Path)).Warnings;
    }
}
