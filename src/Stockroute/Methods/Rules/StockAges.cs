using Stockroute.Cases;
using Stockroute.Model;
using Stockroute.Sddp.Problems;

namespace Stockroute.Methods.Rules;

/// <summary>Makes a period's decision issue the oldest goods first, which its linear rows allow but cannot insist on.</summary>
internal sealed class StockAges
{
    private readonly AgedStock[] stocks;

    public StockAges(PeriodModel period)
    {
        static bool IsOfStock(Activity activity) =>
            activity.Kind is ActivityKind.Stock or ActivityKind.Dispose or >= ActivityKind.Expire;
        var columns = period.Activities.Index().Where(column => period.HasStockRules && IsOfStock(column.Item));
        stocks =
        [
            .. columns
                .GroupBy(column => new SiteProduct(column.Item.Place, column.Item.Product))
                .Select(point => point.ToLookup(column => column.Item.Kind, column => column.Index))
                .Where(own => own.Contains(ActivityKind.IssueFresh))
                .Select(own => new AgedStock(own, CarriedWith(period, own))),
        ];
    }

    /// <summary>
    /// The same for a mixed-integer program. Where goods may be thrown away, nothing is gained by letting them expire.
    /// </summary>
    public Exclusion[] Exclusions() =>
        [
            .. from stock in stocks
            where !stock.Columns.Contains(ActivityKind.Dispose)
            from life in Enumerable.Range(0, stock.Issues.Length - 1)
            select new Exclusion(stock.Rests[life], stock.Issues[(life + 1)..]),
        ];

    public void IssueOldestFirst(StageData data, double[] levels)
    {
        foreach (AgedStock stock in stocks)
        {
            int fresh = stock.Issues[^1];
            if (data.Lower[fresh] < data.Upper[fresh])
            {
                Reissue(stock, data, levels);
            }
        }
    }

    /// <summary>The columns that rise with the stock.</summary>
    private static int[] CarriedWith(PeriodModel period, ILookup<ActivityKind, int> own)
    {
        if (!own.Contains(ActivityKind.Stock))
        {
            return [];
        }

        int stock = own[ActivityKind.Stock].First();
        (_, int site, int product) = period.Activities[stock];
        IEnumerable<int> states = period
            .Closing.Index()
            .Where(state => state.Item is { Kind: PositionKind.Goods } goods && goods.Site == site && goods.Product == product)
            .OrderBy(state => state.Item.Due)
            .Select(state => period.Structure.Outgoing[state.Index]);
        return
        [
            .. states
                .Take(1)
                .Append(stock)
                .Concat(own[ActivityKind.AboveMinimum])
                .Concat(own[ActivityKind.AboveSafety])
                .Distinct(),
        ];
    }

    private static void Reissue(AgedStock stock, StageData data, double[] levels)
    {
        int[] issues = stock.Issues;
        int[] rests = stock.Rests;
        double[] openings = [.. issues.SkipLast(1).Select((issue, life) => levels[issue] + levels[rests[life]])];
        double issued = issues.Sum(issue => levels[issue]);

        // What was let expire though it could have been issued is still there, unless it may be thrown away or has no room.
        double spared = Math.Max(0, levels[rests[0]] - Math.Max(0, openings[0] - issued));
        bool mayDispose = stock.Columns.Contains(ActivityKind.Dispose);

        // Disposal takes the oldest goods too, so once any is thrown away in place of expiring, none is left to expire.
        spared = mayDispose && spared > 0 ? levels[rests[0]] : spared;
        int[] absorbers = mayDispose ? [.. stock.Columns[ActivityKind.Dispose]] : stock.Carried;
        if (spared > 0 && !Fits(stock, absorbers, spared, data, levels))
        {
            return;
        }

        issued += mayDispose ? spared : 0;
        Array.ForEach(absorbers, column => levels[column] += spared);
        foreach ((int life, double opening) in openings.Index())
        {
            levels[issues[life]] = Math.Min(opening, issued);
            levels[rests[life]] = opening - levels[issues[life]];
            issued -= levels[issues[life]];
        }

        levels[issues[^1]] = issued;
        double kept = stock.Columns[ActivityKind.Stock].Sum(column => levels[column]);
        foreach (int rest in rests[1..^1])
        {
            // Rounding must not leave more old stock than stock.
            levels[rest] = Math.Clamp(levels[rest], 0, Math.Max(0, kept));
            kept -= levels[rest];
        }

        levels[rests[^1]] = Math.Max(0, kept);
    }

    private static bool Fits(AgedStock stock, int[] absorbers, double amount, StageData data, double[] levels)
    {
        if (absorbers != stock.Carried || absorbers.Length == 0)
        {
            return absorbers.Length > 0;
        }

        Structure structure = data.Structure;
        int column = stock.Columns[ActivityKind.Stock].First();
        bool HasRoom(int row)
        {
            IEnumerable<int> entries = structure.EntriesOf(row);
            double Level(int own) => levels[own] + (own == column ? amount : 0);
            return entries.Sum(entry => data.Coefficient[entry] * Level(structure.EntryColumn[entry]))
                <= data.RowUpper[row] * (1 + 1e-8);
        }

        return levels[column] + amount <= data.Upper[column] * (1 + 1e-8)
            && Enumerable.Range(0, structure.Rows).Where(row => data.RowLower[row] < data.RowUpper[row]).All(HasRoom);
    }

    private sealed record AgedStock(ILookup<ActivityKind, int> Columns, int[] Carried)
    {
        /// <summary>The oldest first, and the fresh last.</summary>
        public int[] Issues { get; } = [.. Columns[ActivityKind.IssueAged], .. Columns[ActivityKind.IssueFresh]];

        /// <summary>What is left of each age.</summary>
        public int[] Rests { get; } = [.. Columns[ActivityKind.Expire], .. Columns[ActivityKind.KeepAged]];
    }
}
