using Stockroute.Cases;

namespace Stockroute.Model;

/// <summary>A market in which we set the price; without a market size, nothing can be sold.</summary>
internal readonly record struct PricedDemand(double Size, double Slope, double MinPrice, double MaxPrice)
{
    public double MostSales => Slope > 0 ? Math.Max(0, Size - (MinPrice / Slope)) : 0;

    public double SalesAtMaxPrice => Slope > 0 ? Math.Clamp(Size - (MaxPrice / Slope), 0, MostSales) : 0;

    public static PricedDemand At(Conditions conditions, int site, int product)
    {
        double size = conditions.MarketSize[site, product];
        double least = conditions.MinPrice[site, product];
        double most = Math.Max(least, conditions.MaxPrice[site, product]);
        return double.IsNaN(size) ? default : new(size, conditions.PriceSlope[site, product], least, most);
    }

    public double PriceAt(double sales) => Math.Clamp(Slope * (Size - sales), MinPrice, MaxPrice);
}

/// <summary>Demand at a given price, with the case's defaults applied.</summary>
/// <param name="Quantity">New in this period.</param>
/// <param name="Price">For each unit sold.</param>
/// <param name="UnservedCost">For each unit not served, whether it is then lost or owed.</param>
/// <param name="LeastSales">By the minimum fill, or all of the quantity if it must be met.</param>
/// <param name="Unserved">What becomes of the rest.</param>
internal readonly record struct FixedDemand(
    double Quantity,
    double Price,
    double UnservedCost,
    double LeastSales,
    Unserved Unserved
)
{
    public static FixedDemand At(Conditions conditions, int site, int product)
    {
        double quantity = conditions.Quantity[site, product];
        double price = conditions.Price[site, product];
        double lostSaleCost = conditions.LostSaleCost[site, product];
        double backlogCost = conditions.BacklogCost[site, product];
        bool mayBeLost = !double.IsNaN(price) || !double.IsNaN(lostSaleCost) || !double.IsNaN(conditions.FillRate[site, product]);
        Unserved unserved =
            !double.IsNaN(backlogCost) ? Unserved.Owed
            : !mayBeLost && !double.IsNaN(quantity) ? Unserved.Forbidden
            : Unserved.Lost;
        double share = unserved == Unserved.Forbidden ? 1 : conditions.MinFill[site, product];
        double cost = unserved == Unserved.Owed ? backlogCost : OrZero(lostSaleCost);
        return new FixedDemand(OrZero(quantity), OrZero(price), cost, share * OrZero(quantity), unserved);
    }

    /// <summary>What is owed is served first. To fall short by a solver's rounding is to serve all.</summary>
    public double ServedOnTime(double sold, double owed)
    {
        double served = Math.Clamp(sold - owed, 0, Quantity);
        return served < (1 - 1e-6) * Quantity ? served : Quantity;
    }

    private static double OrZero(double value) => double.IsNaN(value) ? 0 : value;
}

internal enum Unserved
{
    Lost,
    Owed,
    Forbidden,
}
