using Stockroute.Analysis;
using Stockroute.Cases;
using Stockroute.Model;
using Stockroute.Policies;
using Stockroute.Results;
using Stockroute.Running;
using Stockroute.Sddp.Jobs;
using Stockroute.Simulation;

namespace Stockroute.Releases;

/// <summary>The means of an item's entries in one period.</summary>
internal struct MeanEntry
{
    public LedgerEntry Mean;

    public double ShortChance;

    /// <summary>That something is issued and nothing is left.</summary>
    public double EmptyChance;

    public double OrderChance;

    /// <summary>The position on the paths that order, times their chance.</summary>
    public double OrderPosition;
}

/// <summary>A policy's ledgers, averaged over some paths.</summary>
internal sealed class MeanLedger
{
    private readonly SupplyNetwork network;
    private readonly Case? trueCase;
    private readonly List<double> weights = [];

    /// <summary>By path, period and item. Only spreads are taken from them, so single precision serves.</summary>
    private readonly List<float[][]> demands = [];

    private MeanLedger(SupplyNetwork network, Case? trueCase)
    {
        this.trueCase = trueCase;
        this.network = network;
        Given = new GivenGoods(network);
        Entries = Array.ConvertAll(network.Model.Periods, _ => new MeanEntry[network.Items.Length]);
        Amounts = Array.ConvertAll(network.Model.Periods, _ => new double[network.Sources.Count]);
    }

    public GivenGoods Given { get; }

    /// <summary>By period and item.</summary>
    public MeanEntry[][] Entries { get; }

    /// <summary>By period and source.</summary>
    public double[][] Amounts { get; }

    /// <summary>Without their service.</summary>
    public List<PathOutcome> Paths { get; } = [];

    /// <summary>Profits are at the holding costs of <paramref name="trueCase"/>, if the policy was made for others.</summary>
    public static MeanLedger Of(SupplyNetwork network, Policy policy, PathSet paths, Workers workers, Case? trueCase = null)
    {
        var ledger = new MeanLedger(network, trueCase);
        IStrategy strategy = PolicyStrategy.Of(policy, network.Model);
        int each = Math.Clamp(100_000 / network.Model.PathColumns, 1, 32);
        foreach (int[] batch in Enumerable.Range(0, paths.Count).Chunk(each * workers.Threads))
        {
            // A whole tree's weights add up to 1 already.
            double scale = paths.Kind == PathKind.WholeTree ? 1 : 1.0 / paths.Count;
            BookedPath[] booked = workers.Map(batch, path => ledger.Follow(strategy, paths.At(path), workers.Cancellation));
            Array.ForEach(booked, path => ledger.Add(path, scale * path.Outcome.Weight));
        }

        return ledger;
    }

    public SupplyFigures Figures()
    {
        double Total(Func<LedgerEntry, int, double> read) =>
            Entries
                .Take(network.Case.Horizon)
                .Sum(period => period.Select((entry, item) => read(entry.Mean, network.Items[item])).Sum());

        double wanted = Total((entry, _) => entry.Wanted);
        double stock = Total((entry, point) => entry.Stock * network.ValueAt(point));
        double demand = Total(
            (entry, point) => network.ValueAt(point) * (entry.Wanted + (network.OutletsOf(point).Count == 0 ? entry.Issued : 0))
        );
        double? fillRate = wanted > 0 ? 1 - (Total((entry, _) => entry.Unserved) / wanted) : null;
        return new SupplyFigures(fillRate, stock / network.Case.Horizon, demand > 0 ? stock / demand : null);
    }

    /// <summary>The standard deviation of an item's demand over some periods, the last included.</summary>
    public double DeviationOf(int item, int first, int last)
    {
        double mean = 0;
        double square = 0;
        foreach ((int path, float[][] own) in demands.Index())
        {
            double sum = 0;
            for (int period = first; period <= last; period++)
            {
                sum += own[period][item];
            }

            mean += weights[path] * sum;
            square += weights[path] * sum * sum;
        }

        double variance = square - (mean * mean);
        return variance > 1e-10 * square ? Math.Sqrt(variance) : 0;
    }

    private BookedPath Follow(IStrategy strategy, SeasonPath path, CancellationToken cancellation)
    {
        CaseModel model = network.Model;
        var ledger = new StockLedger(network, Given, model.Periods.Length);
        double profit = 0;
        double later = 0;
        string? breach = null;
        foreach ((int period, PeriodAction action) in strategy.Run(path, cancellation).Index())
        {
            ledger.Book(
                path.Periods[period].Conditions,
                new PeriodReader(model.Case, model.Periods[period]).Clean(action.Levels)
            );
            double cost = action.Cost - (trueCase is null ? 0 : AddedHolding(period, ledger.Entries[period]));
            profit -= period < model.Case.Horizon ? cost : 0;
            later -= period < model.Case.Horizon ? 0 : cost;
            breach ??= action.Breaches is [Breach first, ..] ? first.Describe(model.Case) : null;
        }

        return new BookedPath(ledger, new PathOutcome(path.Name, path.Weight, profit, default, breach) { LaterProfit = later });
    }

    private double AddedHolding(int period, LedgerEntry[] entries)
    {
        double AddedAt(int site, int product) =>
            network.Case.Periods[period].HoldingCost[site, product] - trueCase!.Periods[period].HoldingCost[site, product];
        IEnumerable<double> costs = network.Items.Select(
            (point, item) => entries[item].Stock * AddedAt(network.SiteOf(point), network.ProductOf(point))
        );
        return network.Model.Periods[period].Discount * costs.Sum();
    }

    private void Add(BookedPath path, double weight)
    {
        Paths.Add(path.Outcome);
        weights.Add(weight);
        demands.Add(
            Array.ConvertAll(path.Ledger.Entries, period => Array.ConvertAll(period, own => (float)(own.Wanted + own.Issued)))
        );
        for (int period = 0; period < Entries.Length; period++)
        {
            for (int item = 0; item < network.Items.Length; item++)
            {
                Add(ref Entries[period][item], path.Ledger.Entries[period][item], weight);
            }

            for (int source = 0; source < network.Sources.Count; source++)
            {
                Amounts[period][source] += weight * path.Ledger.Amounts[period][source];
            }
        }
    }

    private static void Add(ref MeanEntry sum, in LedgerEntry entry, double weight)
    {
        sum.Mean.Wanted += weight * entry.Wanted;
        sum.Mean.Unserved += weight * entry.Unserved;
        sum.Mean.Issued += weight * entry.Issued;
        sum.Mean.Received += weight * entry.Received;
        sum.Mean.Released += weight * entry.Released;
        sum.Mean.Discarded += weight * entry.Discarded;
        sum.Mean.Stock += weight * entry.Stock;
        sum.Mean.Backlog += weight * entry.Backlog;
        sum.Mean.Position += weight * entry.Position;
        sum.Mean.Loss += weight * entry.Loss;
        sum.ShortChance += entry.Unserved > 0 ? weight : 0;
        sum.EmptyChance += entry.Issued > 0 && entry.Stock <= 1e-4 * entry.Issued ? weight : 0;

        // An interior solution leaves traces where it orders nothing.
        if (entry.Released > 1e-5 * Math.Abs(entry.Position))
        {
            sum.OrderChance += weight;
            sum.OrderPosition += weight * entry.Position;
        }
    }

    private sealed record BookedPath(StockLedger Ledger, PathOutcome Outcome);
}
