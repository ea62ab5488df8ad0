using Stockroute.Cases.Lookup;

namespace Stockroute.Cases.Draws;

/// <summary>Splits the scenarios of one period into draws.</summary>
internal sealed class PeriodSampler(Case network, Settings settings, int period)
{
    private readonly ShareSampler shares = new(settings, period);

    // Scenarios that share a layer share its draws too.
    private readonly Dictionary<Layer, Layer[]> drawn = [];

    public Scenario Split(ScenarioOutline scenario)
    {
        var marketSize = Draw(scenario.MarketSize, correlated: true);
        var quantity = Draw(scenario.Quantity, correlated: true);
        var price = Draw(scenario.Price);
        var laneCost = Draw(scenario.LaneCost, byLane: true);
        var laneCapacity = Draw(scenario.LaneCapacity, byLane: true);
        var productionCost = Draw(scenario.ProductionCost);
        var productionLimit = Draw(scenario.ProductionLimit);
        var draws = new Conditions[settings.Samples];
        for (var i = 0; i < draws.Length; i++)
        {
            draws[i] = !scenario.IsRandom ? scenario.Conditions : scenario.Conditions with
            {
                MarketSize = marketSize[i].ByProduct,
                Quantity = quantity[i].ByProduct,
                Price = price[i].ByProduct,
                LaneCost = laneCost[i].ByProduct,
                LaneCapacity = laneCapacity[i].Values,
                ProductionCost = productionCost[i].ByProduct,
                ProductionLimit = productionLimit[i].ByProduct,
            };
        }

        return new Scenario(scenario.Name, draws)
        {
            IndependentQuantities = settings.DemandCorrelation == 0 ? scenario.Quantity.RandomCells : [],
        };
    }

    private Layer[] Draw(Layer layer, bool correlated = false, bool byLane = false)
    {
        if (drawn.TryGetValue(layer, out var samples))
        {
            return samples;
        }

        samples = new Layer[settings.Samples];
        for (var i = 0; i < samples.Length; i++)
        {
            samples[i] = layer.IsRandom ? new Layer(layer.Values.AsSpan().ToArray(), layer.Width, []) : layer;
        }

        foreach (var cell in layer.RandomCells)
        {
            var key = KeyOf(cell, byLane);
            var shares = correlated ? this.shares.Correlated(key) : this.shares.Independent(key);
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
