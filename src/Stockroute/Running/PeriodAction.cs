using System.Globalization;
using Stockroute.Cases;

namespace Stockroute.Running;

/// <summary>What was done in one period.</summary>
/// <param name="Levels">By column of the period's problem.</param>
/// <param name="Cost">Discounted. A breach is not charged for, so it adds nothing.</param>
/// <param name="Breaches">The hard constraints that could not be kept.</param>
internal sealed record PeriodAction(double[] Levels, double Cost, IReadOnlyList<Breach> Breaches);

internal enum BreachKind
{
    /// <summary>Demand that had to be met.</summary>
    Unmet,

    /// <summary>Part of an order that had to be sent in full.</summary>
    Unsent,

    /// <summary>Goods that could be neither sold, kept nor thrown away.</summary>
    Surplus,

    /// <summary>What the stock lacks of its min_stock.</summary>
    BelowMinimum,
}

internal sealed record Breach(BreachKind Kind, int Site, int Product, double Amount)
{
    /// <summary>Where and when a season first breaks a hard constraint, and what would mend that; null if it does not.</summary>
    public static string? FirstOf(Case @case, IEnumerable<PeriodAction> actions)
    {
        foreach ((int period, PeriodAction action) in actions.Index())
        {
            if (action.Breaches is [Breach first, ..])
            {
                return $"in period {period + 1}, {first.Describe(@case)}. {first.Remedy}";
            }
        }

        return null;
    }

    private string Remedy =>
        Kind switch
        {
            BreachKind.Unmet =>
                "Give that demand a price, a lost_sale_cost or a backlog_cost, lower its min_fill, or add stock or capacity",
            BreachKind.Unsent => "Give those orders a shortfall_cost, or add capacity",
            BreachKind.BelowMinimum => "Make that min_stock a safety_stock, or add stock or capacity",
            _ => "Give it a disposal_cost there, or room in the table stock",
        };

    public string Describe(Case @case)
    {
        string amount = Amount.ToString("G6", CultureInfo.InvariantCulture);
        string goods = $"{amount} of {@case.Products[Product].Name} at {@case.Sites[Site].Name}";
        return Kind switch
        {
            BreachKind.Unmet => $"demand for {goods} must be met, and cannot be",
            BreachKind.Unsent => $"an order for {goods} must be sent, and cannot be",
            BreachKind.BelowMinimum => $"the min_stock lacks {goods}",
            _ => $"{goods} can be neither sold, kept nor thrown away",
        };
    }
}
