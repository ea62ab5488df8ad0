using CsCheck;
using Stockroute.Cases;
using static Stockroute.Tests.Cases.SmallCase;

namespace Stockroute.Tests.Cases;

/// <summary>Compares the reader with the rule for combining rows, applied cell by cell as it is written.</summary>
public sealed class LookupPropertyTests
{
    private static readonly string[] Sites = ["Factory", "Depot", "North", "South"];
    private static readonly string[] Products = ["Bolt", "Nut"];
    private static readonly string[] Scenarios = ["dry", "wet"];

    private static readonly Gen<Row> Rows = Gen.Select(
        Gen.OneOf("", "", "Factory", "North"),
        Gen.OneOf("", "Bolt", "Nut"),
        Gen.OneOf("", "", "1", "2", "3", "1..2", "2..3", "1..3"),
        Gen.OneOf("", "dry", "wet"),
        Gen.OneOf<int?>(null, 1, 2, 3),
        (site, product, period, scenario, cost) => new Row(site, product, period, scenario, cost)
    );

    private static readonly Cell[] Cells =
    [
        .. from site in Enumerable.Range(0, Sites.Length)
        from product in Enumerable.Range(0, Products.Length)
        from period in Enumerable.Range(0, 3)
        from scenario in Enumerable.Range(0, Scenarios.Length)
        select new Cell(site, product, period, scenario),
    ];

    [Fact]
    public void The_row_that_fills_most_keys_wins_and_only_ties_among_winners_are_faults()
    {
        var refused = 0;
        Seeded.Check(Rows.Where(row => row.KeysFilled > 0 || row.Cost is not null).Array[0, 12], 150, rows =>
        {
            var lines = rows.Select(row => $"|{row.Site},{row.Product},{row.Period},{row.Scenario},{row.Cost},x");
            using var folder = Folder(
                ("scenarios", "scenario|dry|wet"),
                ("production", "site,product,period,scenario,cost,remark" + string.Concat(lines))
            );
            if (Cells.Any(cell => BestCosts(rows, cell).Length > 1))
            {
                refused++;
                var faults = Assert.Throws<InvalidCaseException>(folder.Read).Faults;
                Assert.All(faults, fault => Assert.Contains(Cells, cell => IsTiedIn(rows, rows[fault.Row!.Value - 2], cell)));
                return;
            }

            var read = folder.Read();
            foreach (var cell in Cells)
            {
                var conditions = read.Periods[cell.Period].Scenarios[cell.Scenario].Draws[0];
                Assert.Equal(BestCosts(rows, cell).SingleOrDefault(), conditions.ProductionCost[cell.Site, cell.Product]);
                Assert.Equal(rows.Any(row => row.Matches(cell)), conditions.CanProduce[cell.Site, cell.Product]);
            }
        });

        Assert.InRange(refused, 15, 120);
    }

    private static Row[] Best(Row[] rows, Cell cell)
    {
        var filling = rows.Where(row => row.Cost is not null && row.Matches(cell)).ToArray();
        return [.. filling.Where(row => filling.All(other => other.KeysFilled <= row.KeysFilled))];
    }

    private static int[] BestCosts(Row[] rows, Cell cell) => [.. Best(rows, cell).Select(row => row.Cost!.Value).Distinct()];

    private static bool IsTiedIn(Row[] rows, Row row, Cell cell) =>
        BestCosts(rows, cell).Length > 1 && Best(rows, cell).Contains(row);

    private sealed record Cell(int Site, int Product, int Period, int Scenario);

    private sealed record Row(string Site, string Product, string Period, string Scenario, int? Cost)
    {
        public int KeysFilled => new[] { Site, Product, Period, Scenario }.Count(key => key != "");

        public bool Matches(Cell cell) =>
            (Site == "" ? cell.Site == Factory : Site == Sites[cell.Site])
            && (Product == "" || Product == Products[cell.Product])
            && (Period == "" || (Period[0] - '1' <= cell.Period && cell.Period <= Period[^1] - '1'))
            && (Scenario == "" || Scenario == Scenarios[cell.Scenario]);
    }
}
