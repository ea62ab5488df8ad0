using Stockroute.Tables.Columns;

namespace Stockroute.Cases.Format;

/// <summary>Demand by period is a market size beside a price slope, and otherwise a quantity.</summary>
internal sealed class DemandMeasure() : WideMeasure("quantity")
{
    private static string Slope => CaseFormat.PriceSlope.Name;

    public override string[] Candidates(Func<string, bool> hasColumn) =>
        hasColumn(Slope) ? [CaseFormat.MarketSize.Name, CaseFormat.Quantity.Name] : base.Candidates(hasColumn);

    public override string? ColumnOf(Func<string, bool> hasColumn, Func<string, bool> isFilled)
    {
        if (!hasColumn(Slope))
        {
            return CaseFormat.Quantity.Name;
        }

        IEnumerable<ScenarioNumber> withQuantity = CaseFormat.ByScenario.Numbers.Where(column =>
            column.GoesWith == CaseFormat.Quantity
        );
        string[] present = [.. withQuantity.Select(column => column.Name).Where(hasColumn)];
        if (present.Any(isFilled))
        {
            return isFilled(Slope) ? null : CaseFormat.Quantity.Name;
        }

        return present.Length == 0 || isFilled(Slope) ? CaseFormat.MarketSize.Name : null;
    }
}
