using Stockroute.Cases;

namespace Stockroute.Tests.Solving.Support;

/// <summary>What an audit carries along a path. Quantities are by period, site and product.</summary>
internal sealed class Ledger(Case @case)
{
    /// <summary>Stock brought forward, production finished and goods received.</summary>
    public double[,,] Supplied { get; } = NewBook(@case);

    /// <summary>Sales, goods sent, components, disposal and closing stock.</summary>
    public double[,,] Used { get; } = NewBook(@case);

    /// <summary>Orders, under the period in which they are to be sent.</summary>
    public double[,,] Ordered { get; } = NewBook(@case);

    /// <summary>Goods sent towards the site.</summary>
    public double[,,] Sent { get; } = NewBook(@case);

    /// <summary>The backlog that the period before left.</summary>
    public double[,,] Owed { get; } = NewBook(@case);

    public List<string> Faults { get; } = [];

    public double Profit { get; private set; }

    /// <summary>All money in and out, which is the scale for rounding in the profit.</summary>
    public double Turnover { get; private set; }

    public void Earn(int period, double amount)
    {
        Profit += Math.Pow(@case.Settings.Discount, period) * amount;
        Turnover += Math.Abs(amount);
    }

    private static double[,,] NewBook(Case @case) => new double[@case.Periods.Count + 1, @case.Sites.Count, @case.Products.Count];
}
