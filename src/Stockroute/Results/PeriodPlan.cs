namespace Stockroute.Results;

/// <summary>What to do in one outcome of a period.</summary>
/// <param name="Scenario">Empty for the unnamed outcome.</param>
/// <param name="Draw">From 1; null unless the period has distributions.</param>
/// <param name="Probability">Of this scenario and draw.</param>
/// <param name="Decisions">Only those with a quantity above 0.</param>
internal sealed record PeriodPlan(string Scenario, int? Draw, double Probability, IReadOnlyList<Decision> Decisions);

/// <summary>What is done with a quantity.</summary>
public enum DecisionKind
{
    /// <summary>Production that starts now.</summary>
    Make,

    /// <summary>To be sent in the next period.</summary>
    Order,

    /// <summary>Sent along a lane.</summary>
    Ship,

    /// <summary>Sold, at a price.</summary>
    Sell,

    /// <summary>Kept at the end of the period.</summary>
    Stock,

    /// <summary>Thrown away.</summary>
    Dispose,

    /// <summary>Demand that is still owed.</summary>
    Backlog,

    /// <summary>Demand that goes unserved for good.</summary>
    LostSale,

    /// <summary>The part of an order that is not sent.</summary>
    Shortfall,
}

/// <summary>A quantity of a product at a site. A shipment also has a destination, and a sale its unit price.</summary>
public sealed record Decision(DecisionKind Kind, string Site, string? To, string Product, double Quantity, double? Price);
