using Stockroute.Tables;
using Stockroute.Tables.Columns;
using Stockroute.Tables.Spellings;

namespace Stockroute.Forecasting.Reading;

/// <summary>The columns of a sales history, under the titles that ERP systems give them.</summary>
internal sealed class SalesTable
{
    public const string Name = "history";

    private static readonly string[] Totals = ["total", "totals", "grand total", "subtotal", "sum", "overall result"];

    public SalesTable(Findings findings)
    {
        Column[] columns = [Site, Product, Date, Quantity, Price, Promotion, InStock];
        Table = new Table(Name, findings, columns, new UnknownTitles([], _ => null) { AreExpected = true })
        {
            WideMeasure = new WideMeasure(Quantity.Name),
        };
    }

    public Table Table { get; }

    public NameColumn Site { get; } =
        new("site", new Names())
        {
            IsKey = true,
            Synonyms = [.. UsualTitles.Site, "store", "shop", "market", "branch", "warehouse", "depot", "plant"],
        };

    public NameColumn Product { get; } = new("product", new Names()) { IsKey = true, Synonyms = UsualTitles.Product };

    public DateColumn Date { get; } =
        new("date", Need.Header)
        {
            IsKey = true,
            Synonyms = Split(
                "order date, sales date, transaction date, invoice date, posting date, billing date, document date, ship date, "
                    + "delivery date, week start, week starting, week commencing, day, week, month, period"
            ),
        };

    public NumberColumn Quantity { get; } =
        new("quantity", NumberRange.Any, Need.Header)
        {
            Synonyms = Split(
                "qty, quantity sold, qty sold, sales quantity, sales qty, order quantity, order qty, invoiced quantity, "
                    + "billed quantity, shipped quantity, units, units sold, unit sales, demand, sales, volume"
            ),
        };

    public NumberColumn Price { get; } =
        new("price", NumberRange.NotNegative) { Synonyms = Split("unit price, net price, selling price, sales price") };

    public NumberColumn Promotion { get; } =
        new("promotion", NumberRange.NotNegative) { TakesYesAndNo = true, Synonyms = Split("promo, on promotion, deal") };

    public NumberColumn InStock { get; } =
        new("in_stock", NumberRange.NotNegative) { TakesYesAndNo = true, Synonyms = ["available"] };

    /// <summary>
    /// The rows that say something about a series. Totals are passed over, and rows that lack a key are faults.
    /// </summary>
    public List<int> UsableRows()
    {
        HashSet<int> siteTotals = TotalsIn(Site);
        HashSet<int> productTotals = TotalsIn(Product);
        var rows = new List<int>(Table.Count);
        var totals = new SortedSet<int>();
        for (int row = 0; row < Table.Count; row++)
        {
            if (siteTotals.Contains(Site[row]) || productTotals.Contains(Product[row]))
            {
                totals.Add(Table.RowNumber(row));
            }
            else if (EmptyKeyIn(row) is not Column empty)
            {
                rows.Add(row);
            }
            else if (!Table.IsWide || empty != Date)
            {
                Table.Fault(row, empty, "must not be empty");
            }
        }

        if (totals.Count > 0)
        {
            string others = totals.Count > 1 ? $"; so are {totals.Count - 1} more such rows" : "";
            Table.Findings.Notice(Table.File, $"row {totals.Min} is a total, and is ignored{others}");
        }

        return rows;
    }

    private static string[] Split(string titles) => titles.Split(", ");

    private static HashSet<int> TotalsIn(NameColumn column) =>
        [.. Enumerable.Range(0, column.Names.Count).Where(id => Titles.Match(column.Names[id], Totals) is not null)];

    private Column? EmptyKeyIn(int row) =>
        Site[row] == Names.None && Site.Names.Count > 0 ? Site
        : Product[row] == Names.None && Product.Names.Count > 0 ? Product
        : Date[row] is null ? Date
        : null;
}
