using System.Globalization;
using Stockroute.Cases.Format;
using Stockroute.Cases.Reading;
using Stockroute.Distributions;
using Stockroute.Tables.Columns;
using Stockroute.Tables.Spellings;

namespace Stockroute.Checking;

/// <summary>Finds valid rows that their author may have meant otherwise. Each warning says how they were read.</summary>
internal sealed class DoubtfulRows(CaseTables tables)
{
    private static readonly string[] Dittos =
    [
        "\"",
        "\"\"",
        "''",
        "〃",
        "”",
        "“",
        "„",
        "″",
        "-\"-",
        "--\"--",
        ",,",
        "ditto",
        "do.",
        "same",
        "as above",
        "same as above",
    ];

    public IEnumerable<string> DittoMarks() =>
        from table in tables.All
        from key in table.Columns.OfType<NameColumn>()
        where key is { IsKey: true, IsPresent: true }
        from mark in key.Names.All.Index().Where(name => Dittos.Contains(name.Item, StringComparer.OrdinalIgnoreCase))
        let row = Array.IndexOf(key.Ids, mark.Index, 0, table.Count)
        where row > 0
        select $"{Place(table, row)}, column {key.Name}: "
            + $"{Spelling.Quote(mark.Item)} is read as the name of a {key.Name} of its own, "
            + $"and not as the same as above; write {Spelling.Quote(key.TextAt(row - 1))} out";

    /// <summary>A pivot table names a group only in its first row.</summary>
    public IEnumerable<string> BlankKeys() =>
        from table in tables.All
        let present = table.Columns.Where(column => column.IsPresent).ToArray()
        from key in present
        where key.IsKey && table.Count > 1 && IsFilled(key, 0)
        let row = Enumerable
            .Range(1, table.Count - 1)
            .FirstOrDefault(row => !IsFilled(key, row) && ContinuesGroup(present, key, row))
        where row > 0
        select $"{Place(table, row)}, column {key.Name}: the cell is empty, so the row applies to every {key.Name}, "
            + $"and not just to the one above it; if that is not meant, fill the {key.Name} in on every row";

    /// <summary>Order lines would add up, but rows that agree are one statement.</summary>
    public IEnumerable<string> Repeated() =>
        Repeated(tables.Demand, "quantity")
            .Concat(Repeated(tables[CaseFormat.Stock], "initial"))
            .Concat(Repeated(tables[CaseFormat.Orders], "open"));

    public IEnumerable<string> LanesOpenedToAll()
    {
        Table lanes = tables.Lanes;
        NameColumn product = lanes.Names("product");
        bool OnlyGivesLeadTime(int row) =>
            lanes.Numbers("lead_time").IsFilled(row)
            && !lanes.Numbers("cost").IsFilled(row)
            && !lanes.Numbers("capacity").IsFilled(row);

        IEnumerable<int> rows = Enumerable.Range(0, product.IsPresent ? lanes.Count : 0);
        var byLane = rows.GroupBy(row => new { From = lanes.Names("from").TextAt(row), To = lanes.Names("to").TextAt(row) });
        return from lane in byLane
            let forAll = lane.Where(row => product[row] == Names.None).ToList()
            let others = tables.ProductNames.All.Except(lane.Select(product.TextAt)).ToList()
            where forAll.Count > 0 && forAll.Count < lane.Count() && forAll.TrueForAll(OnlyGivesLeadTime) && others.Count > 0
            let examples = string.Join(", ", others.Take(3)) + (others.Count > 3 ? " and others" : "")
            select $"{Place(lanes, forAll[0])}: its lead_time opens the lane from {lane.Key.From} to {lane.Key.To} "
                + $"to every product, so {examples} can be sent on it at no cost; "
                + "if that is not meant, give the lead_time in the rows that name a product";
    }

    public IEnumerable<string> ClippedNormals() =>
        from table in tables.All
        from column in table.Columns.OfType<NumberColumn>()
        from row in Enumerable.Range(0, column.HasDistributions ? table.Count : 0)
        let normal = column.DistributionAt(row) as Normal
        where normal is not null && normal.Deviation > 0.3 * normal.Mean && normal.PartialMean(1) > 1.01 * normal.Mean
        select $"{Place(table, row)}, column {column.Name}: draws of {DistributionText.Format(normal)} below 0 are raised to 0, "
            + $"which makes its mean {normal.PartialMean(1).ToString("G4", CultureInfo.InvariantCulture)}; gamma keeps the mean";

    private static string Place(Table table, int row) => $"{table.File}, row {table.RowNumber(row)}";

    private static bool IsFilled(Column column, int row) =>
        column switch
        {
            NameColumn names => names[row] != Names.None,
            PeriodColumn periods => periods.IsFilled(row),
            _ => ((NumberColumn)column).IsFilled(row),
        };

    /// <summary>
    /// The row names something else further right, and gives the same kinds of value as the one above. No pivot table has a
    /// range of periods.
    /// </summary>
    private static bool ContinuesGroup(Column[] present, Column key, int row)
    {
        int above = row - 1;
        bool IsRangeAbove(PeriodColumn periods) => periods.IsFilled(above) && periods.First(above) < periods.Last(above);
        bool NamesAnother(Column other) =>
            other.IsKey && other.Position > key.Position && IsFilled(other, row) && Cell(other, row) != Cell(other, above);
        bool IsFilledAlike(Column other) =>
            other.IsKey ? IsFilled(other, above) || !IsFilled(other, row) : IsFilled(other, row) == IsFilled(other, above);

        return !present.OfType<PeriodColumn>().Any(IsRangeAbove)
            && present.Any(NamesAnother)
            && present.All(other => other == key || IsFilledAlike(other));
    }

    private static long Cell(Column key, int row) =>
        key is PeriodColumn periods ? ((long)periods.First(row) << 32) + periods.Last(row) : ((NameColumn)key)[row];

    private static IEnumerable<string> Repeated(Table table, string value)
    {
        NumberColumn amounts = table.Numbers(value);
        Column[] keys = [.. table.Columns.Where(column => column is { IsKey: true, IsPresent: true })];
        bool HaveSameKeys(int row, int other) => Array.TrueForAll(keys, key => Cell(key, row) == Cell(key, other));
        int HashOfKeys(int row) => keys.Aggregate(0, (hash, key) => HashCode.Combine(hash, Cell(key, row)));
        var firstRows = new HashSet<int>(EqualityComparer<int>.Create(HaveSameKeys, HashOfKeys));
        var reported = new HashSet<int>();
        for (int row = 0; amounts.IsPresent && row < table.Count; row++)
        {
            bool hasAmount = amounts[row] > 0 || amounts.DistributionAt(row) is not null;
            if (hasAmount && !firstRows.Add(row) && firstRows.TryGetValue(row, out int first) && reported.Add(first))
            {
                yield return $"{table.File}, rows {table.RowNumber(first)} and {table.RowNumber(row)}: "
                    + $"these {table.Name} rows are equal, so their {value} counts once and is not summed; "
                    + "if they are separate lines, add them up in one row";
            }
        }
    }
}
