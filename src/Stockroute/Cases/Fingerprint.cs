using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using Stockroute.Cases.Draws;
using Stockroute.Cases.Lookup;

namespace Stockroute.Cases;

/// <summary>
/// A hash of what a case means, whatever its files look like. It takes distributions and not their draws, whose last
/// digits may differ between platforms. Saved policies hold it, so a case that it covers today must always hash the same.
/// </summary>
internal sealed class Fingerprint(Case outline) : IDisposable
{
    private readonly IncrementalHash hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);

    /// <summary>Most tables are shared by many periods and scenarios.</summary>
    private readonly Dictionary<object, byte[]> known = new(ReferenceEqualityComparer.Instance);

    public byte[] Of(ScenarioOutline[][] scenarios)
    {
        AddNetwork();
        foreach ((int index, Period period) in outline.Periods.Index())
        {
            Add(period);
            Add(scenarios[index].Length);
            Array.ForEach(scenarios[index], Add);
        }

        return hash.GetCurrentHash();
    }

    public void Dispose() => hash.Dispose();

    /// <summary>Every NaN is the same one, and so is every zero.</summary>
    private static double Plain(double value) => double.IsNaN(value) ? double.NegativeInfinity : value + 0.0;

    private void AddNetwork()
    {
        Settings settings = outline.Settings;
        Add(settings.Periods, settings.Discount, settings.RiskWeight, settings.RiskWeight > 0 ? settings.RiskTail : 0);
        Add(outline.Sites.Count, outline.Products.Count, outline.Lanes.Count, outline.Recipes.Count);
        foreach (string name in outline.Sites.Select(site => site.Name).Concat(outline.Products.Select(product => product.Name)))
        {
            Add(name);
        }

        Add([.. outline.Products.Select(product => product.Size)]);
        Add([.. outline.Lanes.SelectMany(lane => new double[] { lane.From, lane.To, lane.LeadTime })]);
        Add([.. outline.Recipes.SelectMany(part => new[] { part.Site, part.Product, part.Component, part.Quantity })]);
        AddTable(outline.ProductionLeadTime, outline.Sites.Count, periods => periods);
        AddFlags(outline.UsesOrders, outline.Sites.Count);
        AddTables(outline.InitialStock, outline.SalvageValue, outline.OpenOrder);
    }

    private void Add(Period period)
    {
        Add([.. period.Probabilities.SelectMany(row => row), .. period.ProductionCapacity, .. period.StorageCapacity]);
        AddFlags(period.CanStock, outline.Sites.Count);
        AddFlags(period.CanOrder, outline.Sites.Count);
        AddTables(period.HoldingCost, period.StockCapacity, period.DisposalCost, period.OrderLimit, period.ShortfallCost, period.Arrivals);
    }

    private void Add(ScenarioOutline scenario)
    {
        Conditions given = scenario.Conditions;
        Add(scenario.Name);
        AddTables(given.MarketSize, given.PriceSlope, given.MinPrice, given.Quantity, given.Price, given.LostSaleCost, given.BacklogCost, given.MinFill);
        AddFlags(given.LaneOpen, outline.Lanes.Count);
        AddTable(given.LaneCost, outline.Lanes.Count, cost => cost);
        Add([.. given.LaneCapacity.Take(outline.Lanes.Count)]);
        AddFlags(given.CanProduce, outline.Sites.Count);
        AddTables(given.ProductionCost, given.ProductionLimit, given.CapacityUse);
        if (scenario.IsRandom)
        {
            Settings settings = outline.Settings;
            Add(settings.Samples, (int)settings.Sampling, settings.Seed >> 32, settings.Seed & uint.MaxValue, settings.DemandCorrelation);
            foreach (RandomCell cell in scenario.Layers.SelectMany(layer => layer.RandomCells))
            {
                Add($"{cell.Table} {cell.Column} {cell.Distribution.Kind} {cell.RowScenario}");
                Add([cell.Place, cell.Product, cell.Table == "lanes" && cell.RowNamesProduct ? 1 : 0, .. cell.Distribution.Parameters]);
            }
        }
    }

    private void AddTables(params ReadOnlySpan<ByProduct<double>> tables)
    {
        foreach (ByProduct<double> table in tables)
        {
            AddTable(table, outline.Sites.Count, value => value);
        }
    }

    private void AddFlags(ByProduct<bool> table, int places) => AddTable(table, places, flag => flag ? 1 : 0);

    private void AddTable<T>(ByProduct<T> table, int places, Func<T, double> number)
    {
        if (!known.TryGetValue(table, out byte[]? digest))
        {
            int products = outline.Products.Count;
            double[] values = new double[places * products];
            for (int cell = 0; cell < values.Length; cell++)
            {
                values[cell] = Plain(number(table[cell / products, cell % products]));
            }

            digest = known[table] = SHA256.HashData(MemoryMarshal.AsBytes(values.AsSpan()));
        }

        hash.AppendData(digest);
    }

    private void Add(params double[] values) => hash.AppendData(MemoryMarshal.AsBytes(Array.ConvertAll(values, Plain).AsSpan()));

    private void Add(string text)
    {
        Add(text.Length);
        hash.AppendData(Encoding.UTF8.GetBytes(text));
    }
}
