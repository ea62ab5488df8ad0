using System.Runtime.CompilerServices;
using Stockroute.Cases.Format;
using Stockroute.Cases.Lookup;
using Stockroute.Distributions;

namespace Stockroute.Cases.Reading;

internal sealed record DemandLayers(ColumnLayer MarketSize, ColumnLayer PriceSlope, ColumnLayer Quantity);

/// <summary>Looks up the three columns that decide which kind of demand a market has, and checks that they agree.</summary>
internal sealed class DemandLookup(KeyedTable demand)
{
    private readonly ValueLookup marketSize = new(demand, CaseFormat.MarketSize);
    private readonly ValueLookup priceSlope = new(demand, CaseFormat.PriceSlope);
    private readonly ValueLookup quantity = new(demand, CaseFormat.Quantity);
    private readonly ValueLookup deviation = new(demand, CaseFormat.Deviation);
    private readonly Dictionary<int[], DemandLayers> bySlices = new(new SameContent<int>());

    /// <summary>Null if it is none of the three.</summary>
    public Func<int[], ColumnLayer>? LookupOf(StoredNumber column) =>
        column == CaseFormat.MarketSize ? slices => In(slices).MarketSize
        : column == CaseFormat.PriceSlope ? slices => In(slices).PriceSlope
        : column == CaseFormat.Quantity ? slices => In(slices).Quantity
        : null;

    private DemandLayers In(int[] slices)
    {
        if (!bySlices.TryGetValue(slices, out var layers))
        {
            layers = new DemandLayers(
                this.marketSize.In(slices),
                this.priceSlope.In(slices),
                WithDeviations(this.quantity.In(slices), slices)
            );
            bySlices.Add(slices, layers);
            if (this.marketSize.Column.IsPresent && demand.Table.IsSound(this.marketSize.Column) && !Agree(layers))
            {
                Report(slices);
            }
        }

        return layers;
    }

    /// <summary>A quantity that is a number and has an sd is the mean of a gamma distribution.</summary>
    private ColumnLayer WithDeviations(ColumnLayer means, int[] slices)
    {
        if (!this.deviation.Column.IsPresent)
        {
            return means;
        }

        var deviations = this.deviation.In(slices).ByProduct;
        var rows = this.quantity.WinnersIn(slices);
        var drawn = means.RandomCells.ToDictionary(cell => (cell.Place * demand.Products.Count) + cell.Product);
        var values = new double[demand.Places.Count * demand.Products.Count];
        var cells = new List<RandomCell>();
        for (var cell = 0; cell < values.Length; cell++)
        {
            var (site, product) = Math.DivRem(cell, demand.Products.Count);
            values[cell] = means.ByProduct[site, product];
            if (drawn.TryGetValue(cell, out var own))
            {
                cells.Add(own);
            }
            else if (values[cell] > 0 && deviations[site, product] > 0)
            {
                var gamma = new Gamma(values[cell], deviations[site, product]);
                cells.Add(this.quantity.CellOf(rows.RowAt(site, product), site, product, gamma));
                values[cell] = 0;
            }
        }

        return cells.Count == drawn.Count ? means : new ColumnLayer(values, demand.Products.Count, [.. cells]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Agree(DemandLayers layers)
    {
        var marketSize = layers.MarketSize.ByProduct;
        var priceSlope = layers.PriceSlope.ByProduct;
        var quantity = layers.Quantity.ByProduct;
        for (var site = 0; site < demand.Places.Count; site++)
        {
            for (var product = 0; product < demand.Products.Count; product++)
            {
                var setsPrice = !double.IsNaN(marketSize[site, product]);
                if (setsPrice && (priceSlope[site, product] == 0 || !double.IsNaN(quantity[site, product])))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>Layers do not remember their rows, so a fault costs a second lookup.</summary>
    private void Report(int[] slices)
    {
        var sizes = this.marketSize.WinnersIn(slices);
        var slopes = this.priceSlope.WinnersIn(slices);
        var quantities = this.quantity.WinnersIn(slices);
        for (var site = 0; site < demand.Places.Count; site++)
        {
            for (var product = 0; product < demand.Products.Count; product++)
            {
                if (sizes.RowAt(site, product) is var row and not WinningRows.NoRow)
                {
                    Check(site, product, row, slopes.RowAt(site, product), quantities.RowAt(site, product));
                }
            }
        }
    }

    private void Check(int site, int product, int sizeRow, int slopeRow, int quantityRow)
    {
        var table = demand.Table;
        if (quantityRow != WinningRows.NoRow)
        {
            var both = $"a market_size (row {table.RowNumber(sizeRow)}) and a quantity (row {table.RowNumber(quantityRow)})";
            table.Fault(sizeRow, this.marketSize.Column, $"{Describe(site, product)} has both {both}; give only one");
            return;
        }

        if (this.priceSlope.Column.IsDamaged || this.marketSize.Column.DistributionAt(sizeRow) is FromHistory)
        {
            return;
        }

        if (slopeRow == WinningRows.NoRow)
        {
            var message = $"needs a price_slope above 0, but no row gives one for {Describe(site, product)}";
            table.Fault(sizeRow, this.marketSize.Column, message);

            // Without the column, every other market size would repeat this.
            this.priceSlope.Column.IsDamaged = !this.priceSlope.Column.IsPresent;
        }
        else if (this.priceSlope.Column[slopeRow] == 0)
        {
            var message = $"must be above 0, since row {table.RowNumber(sizeRow)} gives a market_size";
            table.Fault(slopeRow, this.priceSlope.Column, message);
        }
    }

    private string Describe(int site, int product) => $"{demand.Products.Describe(product)} at {demand.Places.Describe(site)}";
}
