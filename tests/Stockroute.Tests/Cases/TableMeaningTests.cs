using Stockroute.Cases;
using Stockroute.Cases.Format;
using static Stockroute.Tests.Cases.SmallCase;

namespace Stockroute.Tests.Cases;

public sealed class TableMeaningTests
{
    private const double None = double.PositiveInfinity;

    [Fact]
    public void What_is_left_out_takes_its_default()
    {
        var read = Read();
        var period = read.Periods[0];
        var conditions = period.Only();

        Assert.Equal(new Settings { Periods = 3 }, read.Settings);
        Assert.Equal([new Product("Bolt", 2), new Product("Nut", 1)], read.Products);
        Assert.Empty(read.Lanes);
        Assert.Equal([None, None, None, None], period.StorageCapacity);
        Assert.False(period.CanStock[North, Nut] || period.CanOrder[North, Nut] || conditions.CanProduce[Factory, Nut]);
        Assert.Equal(double.NaN, period.DisposalCost[North, Nut]);
        Assert.Equal(double.NaN, period.ShortfallCost[North, Nut]);
        Assert.Equal(double.NaN, conditions.Price[North, Nut]);
        Assert.Equal(double.NaN, conditions.Quantity[Depot, Nut]);
        Assert.Equal(10, conditions.Quantity[South, Nut]);
        Assert.Equal(2, conditions.CapacityUse[Factory, Bolt]);
    }

    [Fact]
    public void Every_setting_is_read()
    {
        const string Text =
            "setting,value|periods,2|discount,0.9|risk_weight,0.3|risk_tail,0.2|samples,7|sampling,IID"
            + "|seed,-9007199254740993|demand_correlation,0.4";
        var expected = new Settings
        {
            Periods = 2,
            Discount = 0.9,
            RiskWeight = 0.3,
            RiskTail = 0.2,
            Samples = 7,
            SetsSamples = true,
            Sampling = Sampling.Iid,
            Seed = -9007199254740993,
            DemandCorrelation = 0.4,
        };

        Assert.Equal(expected, Read(("settings", Text)).Settings);
    }

    [Fact]
    public void Every_demand_column_lands_in_its_own_table()
    {
        const string Header = "site,market_size,price_slope,min_price,quantity,price,lost_sale_cost,backlog_cost,min_fill";

        var demand = Read(("demand", Header + "|North,1,2,3,,,,,|South,,,,4,5,6,7,0.8")).Periods[0].Only();

        ByProduct<double>[] setPrice = [demand.MarketSize, demand.PriceSlope, demand.MinPrice];
        Assert.Equal([1, 2, 3], setPrice.Select(table => table[North, Nut]));
        ByProduct<double>[] fixedPrice = [demand.Quantity, demand.Price, demand.LostSaleCost, demand.BacklogCost, demand.MinFill];
        Assert.Equal([4, 5, 6, 7, 0.8], fixedPrice.Select(table => table[South, Nut]));
    }

    [Fact]
    public void A_row_without_a_site_covers_every_site_in_the_sites_table()
    {
        var read = Read(("sites", "site,period,role,production_capacity,storage_capacity|,,market,,5|A,1,plant,8,|B,2,,,6"));

        Assert.Equal([new Site("A", SiteRole.Plant), new Site("B", SiteRole.Market)], read.Sites);
        Assert.Equal([8, None], read.Periods[0].ProductionCapacity);
        Assert.Equal([None, None], read.Periods[1].ProductionCapacity);
        Assert.Equal([5, 6], read.Periods[1].StorageCapacity);
    }

    [Fact]
    public void A_lane_is_open_only_where_a_row_matches()
    {
        var read = Read(
            (
                "lanes",
                "from,to,product,period,cost,capacity,lead_time"
                    + "|Depot,North,Nut,2,-3,,|Factory,Depot,,,1,40,2|Factory,Depot,,3,,50,"
            )
        );

        Assert.Equal([new Lane(Depot, North, 0), new Lane(Factory, Depot, 2)], read.Lanes);
        Assert.Equal([false, true, false], read.Periods.Select(period => period.Only().LaneOpen[0, Nut]));
        Assert.False(read.Periods[1].Only().LaneOpen[0, Bolt]);
        Assert.Equal(-3, read.Periods[1].Only().LaneCost[0, Nut]);
        Assert.Equal([None, 50], read.Periods[2].Only().LaneCapacity);
    }

    [Fact]
    public void Production_may_override_the_size_as_capacity_use()
    {
        var read = Read(("production", "site,product,capacity,capacity_use,lead_time|,Nut,9,,1|Depot,,,0.5,"));
        var conditions = read.Periods[0].Only();

        Assert.Equal([2, 0.5], new[] { conditions.CapacityUse[Factory, Bolt], conditions.CapacityUse[Depot, Bolt] });
        Assert.Equal([None, 9], new[] { conditions.ProductionLimit[Factory, Bolt], conditions.ProductionLimit[Factory, Nut] });
        Assert.Equal([0, 1], new[] { read.ProductionLeadTime(Factory, Bolt), read.ProductionLeadTime(Factory, Nut) });
    }

    [Fact]
    public void Initial_stock_is_looked_up_in_the_first_period_and_salvage_in_the_last()
    {
        var read = Read(("stock", "period,initial,salvage_value,capacity,disposal_cost|1,1,2,,|2..3,3,4,5,6"));

        Assert.Equal(1, read.InitialStock[North, Nut]);
        Assert.Equal(4, read.SalvageValue[North, Nut]);
        Assert.Equal(5, read.Periods[1].StockCapacity[North, Nut]);
        Assert.Equal(6, read.Periods[1].DisposalCost[North, Nut]);
        Assert.False(read.Periods[0].CanStock[Depot, Nut]);
    }

    [Fact]
    public void Any_row_makes_a_site_use_orders_but_none_is_placed_in_the_last_period()
    {
        var read = Read(("orders", "site,product,period,open,shortfall_cost|North,Nut,2..3,7,2|South,Nut,1,8,"));

        Assert.True(read.UsesOrders[North, Nut]);
        Assert.False(read.UsesOrders[North, Bolt]);
        Assert.Equal([false, true, false], read.Periods.Select(period => period.CanOrder[North, Nut]));
        Assert.Equal([0, 8], new[] { read.OpenOrder[North, Nut], read.OpenOrder[South, Nut] });
        Assert.Equal(2, read.Periods[1].ShortfallCost[North, Nut]);
    }

    [Fact]
    public void Arrivals_add_up_in_each_period_of_their_range()
    {
        var read = Read(("arrivals", "site,product,period,quantity|Depot,Nut,1..2,5|Depot,Nut,2,1|Depot,Nut,2,1"));

        Assert.Equal([5, 7, 0], read.Periods.Select(period => period.Arrivals[Depot, Nut]));
    }

    [Fact]
    public void A_site_can_change_or_drop_an_ingredient()
    {
        var read = Read(("recipes", "site,product,component,quantity|,Bolt,Nut,2|Depot,Bolt,Nut,0|North,Bolt,Nut,3"));

        Assert.Equal([new(Factory, Bolt, Nut, 2), new(North, Bolt, Nut, 3), new Ingredient(South, Bolt, Nut, 2)], read.Recipes);
    }

    [Fact]
    public void A_tie_that_a_fuller_row_beats_everywhere_is_no_fault()
    {
        var read = Read(("demand", "site,product,quantity|North,,1|,Nut,2|North,Nut,3"));

        Assert.Equal(3, read.Periods[0].Only().Quantity[North, Nut]);
    }

    [Fact]
    public void Columns_that_do_not_vary_are_one_object_even_if_their_rows_repeat()
    {
        var read = Read(("scenarios", "scenario|dry|wet"), ("demand", "scenario,market_size,price_slope|dry,5,0.1|wet,6,0.1"));
        var dry = read.Periods[0].Scenarios[0].Draws[0];
        var wet = read.Periods[2].Scenarios[1].Draws[0];

        Assert.Same(dry.PriceSlope, wet.PriceSlope);
        Assert.Same(dry.LaneCapacity, wet.LaneCapacity);
        Assert.Same(dry.MarketSize, read.Periods[1].Scenarios[0].Draws[0].MarketSize);
        Assert.NotSame(dry.MarketSize, wet.MarketSize);
    }
}
