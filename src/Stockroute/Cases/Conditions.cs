using Stockroute.Cases.Format;

namespace Stockroute.Cases;

/// <summary>
/// The markets, roads and plants as they turn out in one period. Tables that are the same in several outcomes
/// are the same object, so a reference comparison finds what varies.
/// </summary>
internal sealed record Conditions : ColumnValues
{
    /// <summary>NaN where we do not set the price.</summary>
    public ByProduct<double> MarketSize => this[CaseFormat.MarketSize];

    /// <summary>Above 0 wherever there is a market size.</summary>
    public ByProduct<double> PriceSlope => this[CaseFormat.PriceSlope];

    public ByProduct<double> MinPrice => this[CaseFormat.MinPrice];

    public ByProduct<double> MaxPrice => this[CaseFormat.MaxPrice];

    /// <summary>NaN where there is no demand at a given price.</summary>
    public ByProduct<double> Quantity => this[CaseFormat.Quantity];

    /// <summary>NaN where the case gives none, which counts as 0.</summary>
    public ByProduct<double> Price => this[CaseFormat.Price];

    /// <summary>NaN where the case gives none, which counts as 0.</summary>
    public ByProduct<double> LostSaleCost => this[CaseFormat.LostSaleCost];

    /// <summary>NaN where unserved demand is lost.</summary>
    public ByProduct<double> BacklogCost => this[CaseFormat.BacklogCost];

    /// <summary>NaN where there is no target. It is the same in every period and outcome.</summary>
    public ByProduct<double> FillRate => this[CaseFormat.Rules.FillRate];

    public ByProduct<double> MinFill => this[CaseFormat.MinFill];

    /// <summary>By lane and product.</summary>
    public ByProduct<bool> LaneOpen => Coverages[CaseFormat.LaneOpen.Slot];

    /// <summary>By lane and product, per unit of size.</summary>
    public ByProduct<double> LaneCost => this[CaseFormat.LaneCost];

    /// <summary>By lane; infinite where there is no limit.</summary>
    public IReadOnlyList<double> LaneCapacity => this[CaseFormat.LaneCapacity].Values;

    public ByProduct<bool> CanProduce => Coverages[CaseFormat.CanProduce.Slot];

    public ByProduct<double> ProductionCost => this[CaseFormat.ProductionCost];

    /// <summary>The most units of one product that can be started; infinite where there is no limit.</summary>
    public ByProduct<double> ProductionLimit => this[CaseFormat.ProductionLimit];

    /// <summary>The product's size where the case gives none.</summary>
    public ByProduct<double> CapacityUse => this[CaseFormat.CapacityUse];

    public ByProduct<double> this[ScenarioNumber column] => Numbers[column.Slot];

    public Conditions With(ScenarioNumber column, ByProduct<double> table) => this with { Numbers = Replace(column, table) };

    public Conditions With(Coverage coverage, ByProduct<bool> table) => this with { Coverages = Replace(coverage, table) };
}
