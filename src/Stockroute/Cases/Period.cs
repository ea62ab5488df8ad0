using Stockroute.Cases.Lookup;

namespace Stockroute.Cases;

/// <summary>What holds in one period whatever its scenario, and the scenarios that it may bring.</summary>
internal sealed record Period
{
    /// <summary>Only scenarios that can happen. A period without any has one, with an empty name.</summary>
    public required IReadOnlyList<Scenario> Scenarios { get; init; }

    /// <summary>
    /// The probability of each scenario, for each scenario of the period before (the first period has one row).
    /// </summary>
    public required IReadOnlyList<IReadOnlyList<double>> Probabilities { get; init; }

    /// <summary>By site; infinite where there is no limit.</summary>
    public required IReadOnlyList<double> ProductionCapacity { get; init; }

    /// <summary>By site; infinite where there is no limit.</summary>
    public required IReadOnlyList<double> StorageCapacity { get; init; }

    public required ByProduct<bool> CanStock { get; init; }

    public required ByProduct<double> HoldingCost { get; init; }

    /// <summary>Infinite where there is no limit.</summary>
    public required ByProduct<double> StockCapacity { get; init; }

    /// <summary>NaN where nothing may be thrown away.</summary>
    public required ByProduct<double> DisposalCost { get; init; }

    /// <summary>Always false in the last period.</summary>
    public required ByProduct<bool> CanOrder { get; init; }

    /// <summary>Infinite where there is no limit.</summary>
    public required ByProduct<double> OrderLimit { get; init; }

    /// <summary>For the order placed in this period; NaN where it must be sent in full.</summary>
    public required ByProduct<double> ShortfallCost { get; init; }

    public required ByProduct<double> Arrivals { get; init; }
}

/// <summary>A named scenario and its equally likely draws: one, unless the period has distributions.</summary>
internal sealed record Scenario(string Name, IReadOnlyList<Conditions> Draws)
{
    /// <summary>The quantities that were drawn independently of all else, and from what. A worker's copy of a case has none.</summary>
    public IReadOnlyList<RandomCell> IndependentQuantities { get; init; } = [];
}
