using Stockroute.Cases.Format;
using Stockroute.Cases.Lookup;
using Stockroute.Distributions;

namespace Stockroute.Cases.Draws;

/// <summary>Splits the scenarios of one period into draws.</summary>
internal sealed class PeriodSampler(Case network, Settings settings, int period)
{
    private readonly ShareSampler shares = new(settings, period);

    // Scenarios that share a layer share its draws too.
    private readonly Dictionary<ColumnLayer, ColumnLayer[]> drawn = [];

    public Scenario Split(ScenarioOutline scenario)
    {
        var draws = new Conditions[settings.Samples];
        Array.Fill(draws, scenario.Conditions);
        foreach (var column in scenario.RandomColumns)
        {
            var samples = Draw(scenario[column], column);
            for (var i = 0; i < draws.Length; i++)
            {
                draws[i] = draws[i].With(column, samples[i].ByProduct);
            }
        }

        return new Scenario(scenario.Name, draws) { DrawnQuantities = scenario[CaseFormat.Quantity].RandomCells };
    }

    private ColumnLayer[] Draw(ColumnLayer layer, ScenarioNumber column)
    {
        if (drawn.TryGetValue(layer, out var samples))
        {
            return samples;
        }

        samples = new ColumnLayer[settings.Samples];
        for (var i = 0; i < samples.Length; i++)
        {
            samples[i] = new ColumnLayer(layer.Values.AsSpan().ToArray(), layer.Width, []);
        }

        foreach (var cell in layer.RandomCells)
        {
            var key = KeyOf(cell, column.Table.IsByLane);
            var shares = column.IsDemand ? this.shares.Correlated(key) : this.shares.Independent(key);
            var position = (cell.Place * layer.Width) + cell.Product;
            var means = settings.Sampling == Sampling.Quadrature ? SliceMeans(cell.Distribution) : null;
            for (var i = 0; i < samples.Length; i++)
            {
                var slice = Math.Min(samples.Length - 1, (int)(shares[i] * samples.Length));
                samples[i].Values[position] = means?[slice] ?? cell.Distribution.Quantile(shares[i]);
            }
        }

        drawn.Add(layer, samples);
        return samples;
    }

    /// <summary>Rounding must neither take one below the least draw, nor off a whole number.</summary>
    private double[] SliceMeans(Distribution distribution)
    {
        var count = settings.Samples;
        var least = distribution.Quantile(1e-12);
        var means = new double[count];
        var below = 0.0;
        for (var slice = 0; slice < count; slice++)
        {
            var upTo = distribution.PartialMean((slice + 1.0) / count);
            var mean = (upTo - below) * count;
            means[slice] = Math.Max(least, Math.Abs(mean - Math.Round(mean)) < 1e-9 * Math.Abs(mean) ? Math.Round(mean) : mean);
            below = upTo;
        }

        return means;
    }

    /// <summary>Built from names and never from positions, so that no other row can disturb the cell's draws.</summary>
    private DrawKey KeyOf(RandomCell cell, bool byLane)
    {
        var key = DrawKey.Of(settings.Seed).With(cell.Table).With(cell.Column);
        if (byLane)
        {
            var lane = network.Lanes[cell.Place];
            key = key.With(network.Sites[lane.From].Name).With(network.Sites[lane.To].Name);
        }
        else
        {
            key = key.With(network.Sites[cell.Place].Name);
        }

        var product = byLane && !cell.RowNamesProduct ? "" : network.Products[cell.Product].Name;
        return key.With(product).With(period).With(cell.RowScenario);
    }
}
