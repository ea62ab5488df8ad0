using Stockroute.Cases.Draws;
using Stockroute.Cases.Format;
using Stockroute.Cases.Lookup;
using Stockroute.Tables.Columns;

namespace Stockroute.Cases.Reading;

/// <summary>Looks up every column that a case keeps: for the season, for a period, or for one of its scenarios.</summary>
internal sealed class ColumnLookup(Network network, int periods)
{
    private static readonly ByProduct<double> None = ByProduct.Everywhere(0.0);

    private readonly DemandLookup demand = new(network.RowsOf(CaseFormat.Demand));
    private readonly Dictionary<StoredNumber, Func<int[], ColumnLayer>> numbers = [];
    private readonly Dictionary<Coverage, CoverLookup> coverages = [];

    public ByProduct<double>[] SeasonNumbers() =>
        [.. CaseFormat.BySeason.Numbers.Select(column => NumbersOf(column, column.IsAtEnd ? periods - 1 : 0))];

    public ByProduct<bool>[] SeasonCoverages() =>
        [.. CaseFormat.BySeason.Coverages.Select(coverage => CoverOf(coverage, network.RowsOf(coverage.Table).AllSlices()))];

    /// <summary>The period, still without scenarios.</summary>
    public Period At(int period) =>
        new()
        {
            Scenarios = [],
            Probabilities = [],
            Numbers = [.. CaseFormat.ByPeriod.Numbers.Select(column => NumbersOf(column, period))],
            Coverages = [.. CaseFormat.ByPeriod.Coverages.Select(coverage => CoverOf(coverage, period))],
        };

    public ScenarioOutline At(int period, int scenario)
    {
        var slicesByTable = new Dictionary<TableDefinition, int[]>();
        int[] Slices(IStored stored) =>
            slicesByTable.TryGetValue(stored.Table, out int[]? known)
                ? known
                : slicesByTable[stored.Table] = network.RowsOf(stored.Table).Matching(period, scenario);

        return new ScenarioOutline(
            scenario == Names.None ? "" : network.RowsOf(CaseFormat.Demand).Scenarios.NameOf(scenario),
            [.. CaseFormat.ByScenario.Numbers.Select(column => LayerOf(column, Slices(column)))],
            [.. CaseFormat.ByScenario.Coverages.Select(coverage => CoverOf(coverage, Slices(coverage)))]
        );
    }

    private int[] SlicesOf(IStored stored, int period) => network.RowsOf(stored.Table).Matching(period);

    private ByProduct<double> NumbersOf(StoredNumber column, int period) =>
        column.Table == CaseFormat.OpeningBacklog.Table ? None : LayerOf(column, SlicesOf(column, period)).ByProduct;

    private ColumnLayer LayerOf(StoredNumber column, int[] slices)
    {
        if (!numbers.TryGetValue(column, out Func<int[], ColumnLayer>? lookUp))
        {
            lookUp = numbers[column] = demand.LookupOf(column) ?? LookupOf(column);
        }

        return lookUp(column.IsFromAnyPeriod ? network.RowsOf(column.Table).AllSlices() : slices);
    }

    private Func<int[], ColumnLayer> LookupOf(StoredNumber column)
    {
        KeyedTable rows = network.RowsOf(column.Table);
        double[] defaults = column.DefaultsToSize ? network.Sizes : [column.Default];
        return column.IsSummed ? new SumLookup(rows, column.Name).In : new ValueLookup(rows, column, defaults).In;
    }

    private ByProduct<bool> CoverOf(Coverage coverage, int period) =>
        CoverOf(coverage, coverage.EndsEarly && period == periods - 1 ? [] : SlicesOf(coverage, period));

    private ByProduct<bool> CoverOf(Coverage coverage, int[] slices)
    {
        if (!coverages.TryGetValue(coverage, out CoverLookup? lookup))
        {
            lookup = coverages[coverage] = new CoverLookup(network.RowsOf(coverage.Table));
        }

        return lookup.In(slices);
    }
}
