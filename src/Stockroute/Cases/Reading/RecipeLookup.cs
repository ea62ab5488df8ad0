using System.Runtime.InteropServices;
using Stockroute.Cases.Format;
using Stockroute.Cases.Lookup;
using Stockroute.Tables.Columns;

namespace Stockroute.Cases.Reading;

/// <summary>Looks up, site by site, the quantity of each component that a product takes.</summary>
internal static class RecipeLookup
{
    public static List<Ingredient> Read(Table table)
    {
        var product = table.Names("product");
        var component = table.Names("component");
        var quantity = table.Numbers("quantity");
        var bySite = new KeyedTable(table, Axis.Of(table.Names("site")), Axis.Absent, Axis.Absent);
        var ingredients = new List<Ingredient>();
        var pairs = RowsByPair(table, product, component);
        if ((long)pairs.Count * bySite.Places.Count > Limits.ListEntries)
        {
            var size = $"{pairs.Count} pairs of product and component at {bySite.Places.Count} sites";
            table.Findings.Fault(table.File, null, null, $"the case is too large: {size}");
            return ingredients;
        }

        foreach (var rows in pairs)
        {
            var winners = new WinningRows(bySite, quantity, width: 1);
            winners.Paint(CollectionsMarshal.AsSpan(rows));
            winners.ReportTies();
            for (var site = 0; site < winners.Rows.Length; site++)
            {
                var row = winners.Rows[site];
                if (row != WinningRows.NoRow && quantity[row] > 0)
                {
                    ingredients.Add(new Ingredient(site, product[row], component[row], quantity[row]));
                }
            }
        }

        return ingredients;
    }

    private static List<List<int>> RowsByPair(Table table, NameColumn product, NameColumn component)
    {
        var groups = new List<List<int>>();
        var groupByPair = new Dictionary<long, int>();
        for (var row = 0; row < table.Count; row++)
        {
            var pair = ((long)product[row] * product.Names.Count) + component[row];
            if (groupByPair.TryAdd(pair, groups.Count))
            {
                groups.Add([]);
            }

            groups[groupByPair[pair]].Add(row);
        }

        return groups;
    }
}
