namespace Stockroute.Forecasting.Reading;

/// <summary>Adds up one series' rows by period.</summary>
internal sealed class SeriesTotals(string site, string product, int periods, int planned)
{
    private readonly double[] sales = [.. Enumerable.Repeat(double.NaN, periods)];
    private bool[]? isBlank;
    private bool[]? isStockOut;
    private Means? prices;
    private Means? promotions;

    /// <summary>The periods in which returns outweigh sales.</summary>
    public int NegativePeriods => sales.Count(amount => amount < 0);

    public void Add(SalesTable table, int row, PeriodShare place)
    {
        Add(table, row, place.Period, 1 - place.Spill);
        if (place.Spill > 0)
        {
            Add(table, row, place.Period + 1, place.Spill);
        }
    }

    /// <summary>A period without a row is 0 from the first sale on, if <paramref name="fillsZeros"/> says so.</summary>
    public SalesSeries ToSeries(bool fillsZeros)
    {
        bool hasSold = false;
        for (int period = 0; period < sales.Length; period++)
        {
            hasSold |= sales[period] > 0;
            bool isZero = double.IsNaN(sales[period]) && fillsZeros && hasSold && isBlank?[period] != true;
            sales[period] = isZero ? 0 : Math.Max(0, Math.Round(sales[period], 9));
        }

        return new SalesSeries(site, product, sales)
        {
            IsStockOut = isStockOut,
            Prices = prices?.ToArray(double.NaN),
            Promotions = promotions?.ToArray(0),
        };
    }

    private void Add(SalesTable table, int row, int period, double share)
    {
        double quantity = table.Quantity[row];
        if (period < 0 || period >= planned)
        {
            return;
        }

        if (table.Price[row] > 0 && !(quantity < 0))
        {
            (prices ??= new Means(planned)).Add(period, table.Price[row]);
        }

        if (table.Promotion.IsPresent && (table.Promotion.IsFilled(row) || !table.Table.IsWide))
        {
            (promotions ??= new Means(planned)).Add(period, double.MaxNumber(table.Promotion[row], 0));
        }

        if (period >= periods)
        {
            return;
        }

        if (double.IsNaN(quantity))
        {
            (isBlank ??= new bool[periods])[period] = true;
        }
        else
        {
            sales[period] = (double.IsNaN(sales[period]) ? 0 : sales[period]) + (share * quantity);
        }

        if (table.InStock[row] == 0)
        {
            (isStockOut ??= new bool[periods])[period] = true;
        }
    }

    /// <summary>Not weighed by quantity, since a price that was planned must not depend on what it sold.</summary>
    private sealed class Means(int length)
    {
        private readonly double[] sums = new double[length];
        private readonly int[] counts = new int[length];

        public void Add(int period, double value)
        {
            sums[period] += value;
            counts[period]++;
        }

        public double[] ToArray(double missing) => [.. sums.Zip(counts, (sum, count) => count > 0 ? sum / count : missing)];
    }
}
