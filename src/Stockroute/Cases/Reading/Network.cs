using Stockroute.Cases.Format;
using Stockroute.Cases.Lookup;
using Stockroute.Tables.Columns;

namespace Stockroute.Cases.Reading;

/// <summary>The sites, products and lanes of a case, and the other tables keyed by them.</summary>
internal sealed class Network
{
    private readonly CaseTables tables;
    private readonly int? horizon;
    private readonly Dictionary<TableDefinition, KeyedTable> keyed = [];

    /// <summary>The horizon is given if periods go on after it.</summary>
    public Network(CaseTables tables, Site[] sites, int? horizon)
    {
        this.horizon = horizon;
        this.tables = tables;
        Sites = sites;
        Sizes = ByProduct(tables.Products, CaseFormat.Size);
        var isWhole = ByProduct(tables.Products, CaseFormat.Rules.WholeUnits);
        Products = new Product[Sizes.Length];
        for (var product = 0; product < Products.Length; product++)
        {
            Products[product] = new Product(tables.ProductNames[product], Sizes[product]) { IsWhole = isWhole[product] > 0 };
        }

        var firstRows = new List<int>();
        keyed[CaseFormat.Lanes] = ByLane(tables.Lanes, firstRows);
        Lanes = ReadLanes(firstRows);
    }

    public Site[] Sites { get; }

    public Product[] Products { get; }

    public double[] Sizes { get; }

    /// <summary>In the order of their first rows.</summary>
    public Lane[] Lanes { get; }

    /// <summary>A table whose rows are by site or by lane.</summary>
    public KeyedTable RowsOf(TableDefinition table)
    {
        if (!keyed.TryGetValue(table, out var rows))
        {
            rows = keyed[table] = BySite(this.tables[table], table.EmptySite is SiteRole role ? SitesWith(role) : null);
        }

        return rows;
    }

    private static double[] ByProduct(Table table, NumberDefinition column)
    {
        var products = new KeyedTable(table, Axis.Of(table.Names("product")), Axis.Absent, Axis.Absent);
        return new ValueLookup(products, column).In(products.AllSlices()).Values;
    }

    private static Axis AxisOf(Table table, string key) => table.Find(key) is NameColumn column ? Axis.Of(column) : Axis.Absent;

    private KeyedTable BySite(Table table, int[]? meantByEmpty) =>
        new(table, Axis.Of(table.Names("site"), meantByEmpty), AxisOf(table, "product"), AxisOf(table, "scenario"))
        {
            Horizon = table.Name == CaseFormat.Arrivals.Name ? null : horizon,
        };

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
        return new KeyedTable(table, lanes, AxisOf(table, "product"), AxisOf(table, "scenario"))
        {
            DrawsByProduct = false,
            Horizon = horizon,
        };
    }

    private Lane[] ReadLanes(List<int> firstRows)
    {
        var from = this.tables.Lanes.Names("from");
        var to = this.tables.Lanes.Names("to");
        var rows = RowsOf(CaseFormat.Lanes);
        var leadTime = new ValueLookup(rows, CaseFormat.LaneLeadTime);

        // The size of lanes by products is not yet checked, and the case is refused if it is too large.
        var isReadable = !leadTime.Column.IsDamaged && (long)firstRows.Count * Products.Length <= Limits.ModelSize;
        var leadTimes = leadTime.In(isReadable ? rows.Matching(0) : []);
        var lanes = new Lane[firstRows.Count];
        for (var lane = 0; lane < lanes.Length; lane++)
        {
            var own = Array.ConvertAll(leadTimes.Values[(lane * leadTimes.Width)..((lane + 1) * leadTimes.Width)], lead =>
                (int)lead
            );
            lanes[lane] = Lane.Of(from[firstRows[lane]], to[firstRows[lane]], own);
        }

        return lanes;
    }
}
