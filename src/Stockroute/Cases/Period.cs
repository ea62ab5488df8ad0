using Stockroute.Cases.Format;

namespace Stockroute.Cases;

/// <summary>What holds in one period whatever its scenario, and the scenarios that it may bring.</summary>
internal sealed record Period : ColumnValues
{
    /// <summary>Only scenarios that can happen. A period without any has one, with an empty name.</summary>
    public required IReadOnlyList<Scenario> Scenarios { get; init; }

    /// <summary>
    /// The probability of each scenario, for each scenario of the period before (the first period has one row).
    /// </summary>
    public required IReadOnlyList<IReadOnlyList<double>> Probabilities { get; init; }

    /// <summary>By site; infinite where there is no limit.</summary>
    public IReadOnlyList<double> ProductionCapacity => this[CaseFormat.ProductionCapacity].Values;

    /// <summary>By site; infinite where there is no limit.</summary>
    public IReadOnlyList<double> StorageCapacity => this[CaseFormat.StorageCapacity].Values;

    public ByProduct<bool> CanStock => Coverages[CaseFormat.CanStock.Slot];

    public ByProduct<double> HoldingCost => this[CaseFormat.HoldingCost];

    /// <summary>Infinite where there is no limit.</summary>
    public ByProduct<double> StockCapacity => this[CaseFormat.StockCapacity];

    /// <summary>NaN where nothing may be thrown away.</summary>
    public ByProduct<double> DisposalCost => this[CaseFormat.DisposalCost];

    /// <summary>Always false in the last period.</summary>
    public ByProduct<bool> CanOrder => Coverages[CaseFormat.CanOrder.Slot];

    /// <summary>Infinite where there is no limit.</summary>
    public ByProduct<double> OrderLimit => this[CaseFormat.OrderLimit];

    /// <summary>For the order placed in this period; NaN where it must be sent in full.</summary>
    public ByProduct<double> ShortfallCost => this[CaseFormat.ShortfallCost];

    public ByProduct<double> Arrivals => this[CaseFormat.ArrivalQuantity];

    public ByProduct<double> OpeningBacklog => this[CaseFormat.OpeningBacklog];

    public ByProduct<double> MinStock => this[CaseFormat.Rules.MinStock];

    public ByProduct<double> SafetyStock => this[CaseFormat.Rules.SafetyStock];

    public ByProduct<double> OpeningExpiry => this[CaseFormat.Rules.OpeningExpiry];

    public ByProduct<double> this[PeriodNumber column] => Numbers[column.Slot];

    public Period With(PeriodNumber column, ByProduct<double> table) => this with { Numbers = Replace(column, table) };

    public Period With(Coverage coverage, ByProduct<bool> table) => this with { Coverages = Replace(coverage, table) };
}

/// <summary>A named scenario and its equally likely draws: one, unless the period has distributions.</summary>
internal sealed record Scenario(string Name, IReadOnlyList<Conditions> Draws)
{
    /// <summary>The quantities that were drawn, and from what. A worker's copy has none.</summary>
    public IReadOnlyList<RandomCell> DrawnQuantities { get; init; } = [];
}
