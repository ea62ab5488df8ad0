using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using Stockroute.Cases.Format;

namespace Stockroute.Cases.Draws;

/// <summary>
/// A hash of what a case means, whatever its files look like. It takes distributions and not their draws, whose last
/// digits may differ between platforms. Saved policies hold it, so a case that it covers today must always hash the same.
/// </summary>
internal sealed class Fingerprint(Case outline) : IDisposable
{
    private readonly IncrementalHash hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);

    /// <summary>Most tables are shared by many periods and scenarios.</summary>
    private readonly Dictionary<object, byte[]> known = new(ReferenceEqualityComparer.Instance);

    public byte[] Hash => hash.GetCurrentHash();

    public byte[] Of(ScenarioOutline[][] scenarios, long salesHash)
    {
        AddNetwork();
        if (salesHash != 0)
        {
            Add(salesHash >> 32, salesHash & uint.MaxValue);
        }

        foreach ((int index, Period period) in outline.Periods.Index())
        {
            Add(period);
            Add(scenarios[index].Length);
            Array.ForEach(scenarios[index], Add);
        }

        return Hash;
    }

    /// <summary>
    /// Adds the first release's columns always, and a later one only if it is used, so a case without it keeps its hash.
    /// </summary>
    public void AddColumns(ColumnValues values, IReadOnlyList<IStored> first, IEnumerable<StoredNumber> all)
    {
        foreach (IStored stored in first)
        {
            Add(values, stored);
        }

        bool IsLaterAndUsed(StoredNumber column) => !first.Contains(column) && IsUsed(column, values.Numbers[column.Slot]);
        foreach (StoredNumber later in all.Where(IsLaterAndUsed))
        {
            Add($"{later.Table.Name} {later.Name}{(later.Rows == RowChoice.WithoutProduct ? " for all" : "")}");
            Add(values, later);
        }
    }

    public void Dispose() => hash.Dispose();

    /// <summary>Every NaN is the same one, and so is every zero.</summary>
    private static double Plain(double value) => double.IsNaN(value) ? double.NegativeInfinity : value + 0.0;

    private void AddNetwork()
    {
        Settings settings = outline.Settings;
        Add(settings.Periods, settings.Discount, settings.RiskWeight, settings.RiskWeight > 0 ? settings.RiskTail : 0);
        if (settings.Timing != Timing.AfterDemand || settings.Ending != Ending.Stop)
        {
            Add(-1, (int)settings.Timing, (int)settings.Ending);
        }

        Add(outline.Sites.Count, outline.Products.Count, outline.Lanes.Count, outline.Recipes.Count);
        foreach (string name in outline.Sites.Select(site => site.Name).Concat(outline.Products.Select(product => product.Name)))
        {
            Add(name);
        }

        Add([.. outline.Products.Select(product => product.Size)]);
        Add([.. outline.Lanes.SelectMany(lane => new double[] { lane.From, lane.To, lane.LeadTime })]);
        if (outline.Products.Any(product => product.IsWhole) || outline.Lanes.Any(lane => lane.LeadTimes is not null))
        {
            Add([.. outline.Products.Select(product => product.IsWhole ? 1 : 0)]);
            Add([.. outline.Lanes.SelectMany(lane => (int[])[-1, .. lane.LeadTimes ?? []])]);
        }

        Add([.. outline.Recipes.SelectMany(part => new[] { part.Site, part.Product, part.Component, part.Quantity })]);
        AddColumns(outline, FirstFormat.OfSeason, CaseFormat.BySeason.Numbers);
    }

    private void Add(Period period)
    {
        Add([.. period.Probabilities.SelectMany(row => row)]);
        AddColumns(period, FirstFormat.OfPeriod, CaseFormat.ByPeriod.Numbers);
    }

    private void Add(ScenarioOutline scenario)
    {
        Add(scenario.Name);
        AddColumns(scenario.Conditions, FirstFormat.OfScenario, CaseFormat.ByScenario.Numbers);
        if (scenario.IsRandom)
        {
            Settings settings = outline.Settings;
            Add(
                settings.Samples,
                (int)settings.Sampling,
                settings.Seed >> 32,
                settings.Seed & uint.MaxValue,
                settings.DemandCorrelation
            );
            IEnumerable<ScenarioNumber> columns = FirstFormat.OfScenario.OfType<ScenarioNumber>().Union(scenario.RandomColumns);
            foreach (RandomCell cell in columns.SelectMany(column => scenario[column].RandomCells))
            {
                Add($"{cell.Table} {cell.Column} {cell.Distribution.Kind} {cell.RowScenario}");
                bool isByLaneAndProduct = cell.Table == "lanes" && cell.RowNamesProduct;
                Add([cell.Place, cell.Product, isByLaneAndProduct ? 1 : 0, .. cell.Distribution.Parameters]);
            }
        }
    }

    private bool IsUsed(StoredNumber column, ByProduct<double> table)
    {
        if (!column.DefaultsToSize)
        {
            return outline.PlacesOf(column) > 0 && table.Values.AsSpan().ContainsAnyExcept(column.Default);
        }

        for (int cell = 0; cell < outline.PlacesOf(column) * outline.Products.Count; cell++)
        {
            (int place, int product) = Math.DivRem(cell, outline.Products.Count);
            if (!table[place, product].Equals(outline.Products[product].Size))
            {
                return true;
            }
        }

        return false;
    }

    private void Add(ColumnValues values, IStored stored)
    {
        int places = outline.PlacesOf(stored);
        if (stored is Coverage)
        {
            AddTable(values.Coverages[stored.Slot], places, isCovered => isCovered ? 1 : 0);
        }
        else if (stored is StoredNumber { IsByPlace: true })
        {
            Add(values.Numbers[stored.Slot].Values[..places]);
        }
        else
        {
            AddTable(values.Numbers[stored.Slot], places, value => value);
        }
    }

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
