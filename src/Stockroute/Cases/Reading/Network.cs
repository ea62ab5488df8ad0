using Stockroute.Cases.Lookup;
using Stockroute.Cases.Tables;

namespace Stockroute.Cases.Reading;

/// <summary>The sites, products and lanes of a case, and the other tables keyed by them.</summary>
internal sealed class Network
{
    private readonly CaseTables tables;

    public Network(CaseTables tables, Site[] sites)
    {
        this.tables = tables;
        Sites = sites;
        Sizes = ReadSizes(tables.Products);
        Products = new Product[Sizes.Length];
        for (var product = 0; product < Products.Length; product++)
        {
            Products[product] = new Product(tables.ProductNames[product], Sizes[product]);
        }

        var markets = SitesWith(SiteRole.Market);
        SiteRows = BySite(tables.Sites, null);
        Production = BySite(tables.Production, SitesWith(SiteRole.Plant));
        Stock = BySite(tables.Stock, markets);
        Demand = BySite(tables.Demand, markets);
        Orders = BySite(tables.Orders, markets);
        Arrivals = BySite(tables.Arrivals, null);
        var firstRows = new List<int>();
        LaneRows = ByLane(tables.Lanes, firstRows);
        Lanes = ReadLanes(firstRows);
    }

    public Site[] Sites { get; }

    public Product[] Products { get; }

    public double[] Sizes { get; }

    /// <summary>In the order of their first rows.</summary>
    public Lane[] Lanes { get; }

    public KeyedTable SiteRows { get; }

    public KeyedTable LaneRows { get; }

    public KeyedTable Production { get; }

    public KeyedTable Stock { get; }

    public KeyedTable Demand { get; }

    public KeyedTable Orders { get; }

    public KeyedTable Arrivals { get; }

    public ByProduct<int> ProductionLeadTimes()
    {
        var layer = new ValueLookup(Production, "lead_time", 0).In(Production.Matching(0));
        var periods = new int[layer.Values.Length];
        for (var cell = 0; cell < periods.Length; cell++)
        {
            periods[cell] = (int)layer.Values[cell];
        }

        return new ByProduct<int>(periods, layer.Width, layer.Width == 1 ? 0 : 1);
    }

    private static double[] ReadSizes(Table table)
    {
        var products = new KeyedTable(table, Axis.Of(table.Names("product")), Axis.Absent, Axis.Absent);
        return new ValueLookup(products, "size", 1).In(products.AllSlices()).Values;
    }

    private static Axis AxisOf(Table table, string key) => table.Find(key) is NameColumn column ? Axis.Of(column) : Axis.Absent;

    private static KeyedTable BySite(Table table, int[]? meantByEmpty) =>
        new(table, Axis.Of(table.Names("site"), meantByEmpty), AxisOf(table, "product"), AxisOf(table, "scenario"));

    private int[] SitesWith(SiteRole role)
    {
        var sites = new List<int>();
        for (var site = 0; site < Sites.Length; site++)
        {
            if (Sites[site].Role == role)
            {
                sites.Add(site);
            }
        }

        return sites.ToArray();
    }

    private KeyedTable ByLane(Table table, List<int> firstRows)
    {
        var from = table.Names("from");
        var to = table.Names("to");
        var laneByEnds = new Dictionary<long, int>();
        var laneByRow = new int[table.Count];
        var names = new List<string>();
        for (var row = 0; row < table.Count; row++)
        {
            var ends = ((long)from[row] * Sites.Length) + to[row];
            if (!laneByEnds.TryGetValue(ends, out laneByRow[row]))
            {
                laneByRow[row] = names.Count;
                laneByEnds.Add(ends, names.Count);
                names.Add($"from {from.TextAt(row)} to {to.TextAt(row)}");
                firstRows.Add(row);
            }
        }

        var lanes = new Axis("the lane", names, laneByRow);
        return new KeyedTable(table, lanes, AxisOf(table, "product"), AxisOf(table, "scenario")) { DrawsByProduct = false };
    }

    private Lane[] ReadLanes(List<int> firstRows)
    {
        var from = this.tables.Lanes.Names("from");
        var to = this.tables.Lanes.Names("to");
        var leadTime = new ValueLookup(LaneRows, "lead_time", 0);

        // A faulty lead time could name a product, and the size of lanes by products is not yet checked.
        var leadTimes = leadTime.In(leadTime.Column.IsDamaged ? [] : LaneRows.Matching(0)).Values;
        var lanes = new Lane[firstRows.Count];
        for (var lane = 0; lane < lanes.Length; lane++)
        {
            lanes[lane] = new Lane(from[firstRows[lane]], to[firstRows[lane]], (int)leadTimes[lane]);
        }

        return lanes;
    }
}
