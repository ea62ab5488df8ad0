using Stockroute.Cases.Format;
using Stockroute.Cases.Lookup;

namespace Stockroute.Cases.Draws;

/// <summary>A scenario of one period before its distributions are drawn.</summary>
internal sealed class ScenarioOutline(string name, ColumnLayer[] layers, ByProduct<bool>[] coverages)
{
    public string Name => name;

    /// <summary>Final if nothing is random; otherwise 0 stands where a draw belongs.</summary>
    public Conditions Conditions { get; } =
        new() { Numbers = Array.ConvertAll(layers, layer => layer.ByProduct), Coverages = coverages };

    public bool IsRandom { get; } = Array.Exists(layers, layer => layer.IsRandom);

    public IEnumerable<ScenarioNumber> RandomColumns => CaseFormat.ByScenario.Numbers.Where(column => this[column].IsRandom);

    public ColumnLayer this[ScenarioNumber column] => layers[column.Slot];

    public ScenarioOutline With(ScenarioNumber column, ColumnLayer layer) =>
        new(name, [.. layers.Select((own, slot) => slot == column.Slot ? layer : own)], coverages);
}
