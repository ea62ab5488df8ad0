using Stockroute.Tables.Columns;
using static Stockroute.Cases.Format.CaseFormat;

namespace Stockroute.Cases.Format;

/// <summary>The columns of <see cref="CaseFormat"/> that hold a planner's rules.</summary>
internal sealed class RuleColumns
{
    public NumberDefinition WholeUnits { get; } =
        new(Products, "whole_units", NumberRange.Whole(0, 1))
        {
            Help = "yes, if what is made or shipped comes in whole units.",
            TakesYesAndNo = true,
        };

    public LotColumns OfProduction { get; } = new(Production, "made");

    public LotColumns OfLanes { get; } = new(Lanes, "sent");

    /// <summary>The same column as each product's own, in the rows that name no product.</summary>
    public PeriodNumber SharedSetupCost { get; } =
        new(ByPeriod, Lanes, "setup_cost", NumberRange.NotNegative) { Help = "", Rows = RowChoice.WithoutProduct };

    public PeriodNumber MinStock { get; } =
        new(ByPeriod, Stock, "min_stock", NumberRange.NotNegative)
        {
            Help = "The least stock at the end of a period, even if customers then go without.",
            Synonyms = ["minimum stock"],
        };

    public PeriodNumber SafetyStock { get; } =
        new(ByPeriod, Stock, "safety_stock", NumberRange.NotNegative)
        {
            Help = "A level that the plan restores as soon as it can, and draws on to serve customers.",
        };

    public SeasonNumber ShelfLife { get; } =
        new(BySeason, Stock, "shelf_life", NumberRange.Whole(0, int.MaxValue))
        {
            Help = "The most period ends that a unit may spend here. The oldest go first, and what expires is thrown away.",
            Default = double.PositiveInfinity,
            IsFromAnyPeriod = true,
        };

    /// <summary>Only a state gives it.</summary>
    public PeriodNumber OpeningExpiry { get; } =
        new(ByPeriod, OpeningBacklog.Table, "expiring", NumberRange.NotNegative)
        {
            Help = "Units of the opening stock that expire unless they leave by this period.",
        };

    public ScenarioNumber FillRate { get; } =
        new(ByScenario, Demand, "fill_rate", NumberRange.Share)
        {
            Help = "A target, such as 95%, for the share of the quantity that is served on time, across the horizon.",
            Default = double.NaN,
            IsFromAnyPeriod = true,
        };
}

/// <summary>The rules on how much is begun at once, which production and lanes both have.</summary>
internal sealed class LotColumns(TableDefinition table, string done)
{
    private static readonly ForbiddenKeys InEveryScenario = new(["scenario"], "a rule is the same in every scenario");

    public PeriodNumber SetupCost { get; } =
        new(ByPeriod, table, "setup_cost", NumberRange.NotNegative)
        {
            Help =
                $"Paid in each period in which any is {done}."
                + (table.IsByLane ? " In a row without a product, once for all products." : ""),
            Forbids = InEveryScenario,
            Rows = table.IsByLane ? RowChoice.WithProduct : RowChoice.All,
        };

    public PeriodNumber Minimum { get; } =
        new(ByPeriod, table, "min_quantity", NumberRange.NotNegative)
        {
            Help = $"Either none of a product is {done} in a period, or at least this many units.",
            Forbids = InEveryScenario,
            Synonyms = ["min order", "moq", "min qty", "minimum order", "min order qty", "minimum order quantity"],
        };

    public PeriodNumber Multiple { get; } =
        new(ByPeriod, table, "multiple", NumberRange.NotNegative)
        {
            Help = $"A product is {done} only in whole multiples of this many units, such as a pallet.",
            Forbids = InEveryScenario,
            Synonyms = ["order multiple"],
        };
}
