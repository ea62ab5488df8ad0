using System.Text;
using Stockroute.Cli.Tests.Support;
using Stockroute.Reports;
using Stockroute.Results;
using Stockroute.Sddp.Training;

namespace Stockroute.Cli.Tests.Reports;

public sealed class SolutionFilesTests
{
    [Theory]
    [InlineData(
        "decisions.csv",
        """
            scenario,draw,probability,decision,site,to,product,quantity,price
            ,,1,sell,Leeds,,Tea,30,4.5
            ,,1,ship,Works,Leeds,Tea,40,
            ,,1,make,Works,,Tea,40,
            ,,1,make,Works,,Coffee,1250.5,
            """
    )]
    [InlineData(
        "releases.csv",
        """
            kind,site,to,product,quantity,due_period,value,reason
            buy,Estate,Works,Tea,40,2,80,"position 30, target 70"
            buy,Estate,Works,Coffee,1250.5,2,2501,"position 30, target 70"
            transfer,Works,Leeds,Tea,40,2,80,"position 30, target 70"
            """
    )]
    [InlineData(
        "targets.csv",
        """
            site,product,period,order_up_to,safety_stock,cover,fill_rate
            Leeds,Tea,1,70,10,,
            Leeds,Tea,2,0,0,,
            """
    )]
    [InlineData(
        "outlook.csv",
        """
            measure,period,site,to,product,mean,p05,p50,p95
            fill_rate,2,Leeds,,Tea,0.9,0.5,0.95,1
            """
    )]
    [InlineData(
        "profit.csv",
        """
            source,period,amount
            revenue,1,1201
            sampling_adjustment,,-0.5
            """
    )]
    [InlineData(
        "capacities.csv",
        """
            kind,period,site,to,product,capacity,mean_use,share_full,worth,basis
            lane,2,Works,Leeds,,40,35,0.25,1.5,estimate
            """
    )]
    [InlineData(
        "convergence.csv",
        """
            iteration,seconds,profit_bound,expected_profit,expected_profit_error,gap
            1,0.123,1500,,,
            2,0.25,1201,1200.5,0.25,0.000624
            """
    )]
    public void A_file_has_its_documented_columns_after_a_byte_order_mark(string name, string expected)
    {
        using var stream = new MemoryStream();
        var plan = Solutions.Sampled.Supply;
        ResultTable[] tables =
        [
            SupplyTables.Releases(plan, null),
            SupplyTables.Targets(plan, null),
            .. SolutionTables.Of(Solutions.Sampled),
        ];
        tables.Select(ResultFile.Csv).Single(file => file.Name == name).Write!(stream);
        Assert.Equal($"\ufeff{expected}\n", Encoding.UTF8.GetString(stream.ToArray()));
    }

    [Fact]
    public void Every_member_has_a_keyword_of_its_own()
    {
        Assert.Distinct(Enum.GetValues<SolveStatus>().Select(Keywords.Of));
        Assert.Distinct(Enum.GetValues<DecisionKind>().Select(Keywords.Of));
        Assert.Distinct(Enum.GetValues<CapacityKind>().Select(Keywords.Of));
        Assert.Distinct(Enum.GetValues<Measure>().Select(Keywords.Of));
        Assert.Distinct(Enum.GetValues<ProfitSource>().Select(Keywords.Of));
    }
}
