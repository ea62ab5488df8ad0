namespace Stockroute.Methods.Echelons;

/// <summary>What the plan says of ordering for a point in one period.</summary>
/// <param name="Window">What the order must cover.</param>
/// <param name="Holding">Of a unit for a period; never 0.</param>
/// <param name="Throughput">The echelon's mean demand in a period.</param>
/// <param name="Premium">How much an order would lose in the plan. It is 0 if the plan orders.</param>
/// <param name="CapacityValue">The part of a unit's worth that is owed to scarce capacity.</param>
/// <param name="Margin">What a unit short costs.</param>
internal sealed record Target(
    Window Window,
    double Holding,
    double Throughput,
    double Premium,
    double CapacityValue,
    double Margin
);
