namespace Stockroute.Results;

/// <summary>What to do in one outcome of a period.</summary>
/// <param name="Scenario">Empty for the unnamed outcome.</param>
/// <param name="Draw">From 1; null unless the period has distributions.</param>
/// <param name="Probability">Of this scenario and draw.</param>
/// <param name="Decisions">Only those with a quantity above 0.</param>
internal sealed record PeriodPlan(string Scenario, int? Draw, double Probability, IReadOnlyList<Decision> Decisions);

internal enum DecisionKind
{
    Make,
    Order,
    Ship,
    Sell,
    Stock,
    Dispose,
    Backlog,
    LostSale,
    Shortfall,
}

/// <summary>A quantity of a product at a site. A shipment also has a destination, and a sale its unit price.</summary>
internal sealed record Decision(DecisionKind Kind, string Site, string? To, string Product, double Quantity, double? Price);
