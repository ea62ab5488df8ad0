using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Solvers.Sparse;

namespace Stockroute.Methods.Echelons;

/// <summary>
/// The demand that an echelon must meet from what reaches its root by the period End. Add up the weighted rows after any
/// period t. On every path, the supply that is fixed by t, plus the demand left unserved and the goods brought in later, covers
/// that demand.
/// </summary>
internal sealed class Window
{
    private readonly FlowNetwork network;

    /// <summary>By period after First.</summary>
    private readonly SparseEntry[][] weights;
    private readonly double[][] demands;

    /// <summary>By period from First, and node.</summary>
    private readonly LossFunction[][] losses;
    private readonly LossFunction[] meanLosses;
    private readonly LossFunction[] sampledLosses;
    private readonly DemandDistribution[][]? totals;
    private readonly DemandDistribution[][]? sampledTotals;

    /// <summary>
    /// <paramref name="first"/> is the earliest period from whose end the window is seen, where -1 is the start.
    /// </summary>
    public Window(FlowNetwork network, TrueDemands truth, Echelon echelon, int first, int end)
    {
        this.network = network;
        Echelon = echelon;
        First = first;
        End = end;
        Last = Math.Min(network.Periods - 1, end + echelon.Depth);
        weights = [.. Enumerable.Range(first + 1, Last - first).Select(WeighRows)];
        demands = [.. Enumerable.Range(first + 1, Last - first).Select(SumDemand)];
        losses = new LossFunction[Last - first][];
        meanLosses = new LossFunction[Last - first];
        sampledLosses = new LossFunction[Last - first];
        totals = network.KeepsDemands ? new DemandDistribution[Last - first][] : null;
        sampledTotals = network.KeepsDemands ? new DemandDistribution[Last - first][] : null;
        LatticeLayer[] layers = network.Model.Lattice.Layers;
        DemandDistribution[] sampled = [.. Enumerable.Repeat(DemandDistribution.None, layers[Last].Nodes)];
        DemandDistribution[] later = sampled;
        for (int period = Last; period > first; period--)
        {
            LatticeLayer layer = layers[period];
            int at = period - 1 - first;
            double[] nodes = network.Expectation.OfNodes(period - 1);
            sampled = Array.ConvertAll(layer.Probabilities, row =>
                DemandDistribution.Of(row, demands[at], layer.NodeOf, sampled)
            );
            later = truth.IsSampled ? truth.Before(later, period, weights[at], demands[at]) : sampled;
            totals?[at] = later;
            sampledTotals?[at] = sampled;
            losses[at] = Array.ConvertAll(later, LossFunction.Of);
            meanLosses[at] = LossFunction.Sum(losses[at], nodes);
            sampledLosses[at] = truth.IsSampled
                ? LossFunction.Sum(Array.ConvertAll(sampled, LossFunction.Of), nodes)
                : meanLosses[at];
        }
    }

    public Echelon Echelon { get; }

    public int First { get; }

    public int End { get; }

    /// <summary>The last period with a row in it.</summary>
    public int Last { get; }

    /// <summary>The rows of a period, by which it gains from a unit that arrives there.</summary>
    public SparseEntry[] WeightsIn(int period) => weights[period - First - 1];

    /// <summary>By outcome, less what is given to the echelon in that period.</summary>
    public double[] DemandIn(int period) => demands[period - First - 1];

    /// <summary>Of the demand after a period, given its node.</summary>
    public LossFunction LossAfter(int period, int node) => losses[period - First][node];

    public LossFunction MeanLossAfter(int period) => meanLosses[period - First];

    /// <summary>The same on the case's own draws, where the others are on the distributions that those came from.</summary>
    public LossFunction SampledLossAfter(int period) => sampledLosses[period - First];

    /// <summary>Only if the network keeps demands.</summary>
    public DemandDistribution DemandAfter(int period, int node, bool asDrawn) =>
        period < Last ? (asDrawn ? sampledTotals : totals)![period - First][node] : DemandDistribution.None;

    /// <summary>The supply as a sum of a period's closing states, in their order.</summary>
    public SparseEntry[] SupplyAt(int period)
    {
        var states = new List<SparseEntry>();
        for (int later = period + 1; later <= Last && period >= 0; later++)
        {
            foreach (SparseEntry row in WeightsIn(later))
            {
                if (network.Links.StateFor(period, row.Index) is >= 0 and int state)
                {
                    states.Add(row with { Index = state });
                }
            }
        }

        states.Sort((a, b) => a.Index.CompareTo(b.Index));
        return [.. states];
    }

    private SparseEntry[] WeighRows(int period)
    {
        var rows = new List<SparseEntry>();
        EchelonMember[] members = Echelon.Members;
        double weight = 0;
        double ending = 0;
        for (int i = 0; i < members.Length; i++)
        {
            weight += period <= End + members[i].Delay ? members[i].Amount : 0;
            ending += period == Math.Min(Last, End + members[i].Delay) ? members[i].Amount : 0;
            if (i + 1 == members.Length || members[i + 1].Point != members[i].Point)
            {
                Add(network.BalanceRow(period, members[i].Point), weight);
                Add(network.DemandRow(period, members[i].Point), -weight);

                // What must be left at the end counts as demand.
                Add(network.MinStockRow(period, members[i].Point), -ending);
                weight = ending = 0;
            }
        }

        // What is ordered counts from then on, and not only once it is sent.
        if (Echelon.UsesOrders && period < End + 2 - Echelon.Leads[0])
        {
            Add(network.DeliveryRow(period, Echelon.Root), 1);
        }

        return [.. rows];

        void Add(int row, double amount)
        {
            if (row >= 0 && amount != 0)
            {
                rows.Add(new SparseEntry(row, amount));
            }
        }
    }

    /// <summary>Demands of one period may move together, so they are added outcome by outcome.</summary>
    private double[] SumDemand(int period)
    {
        double[] sums = new double[network.Model.Lattice.Layers[period].Outcomes];
        foreach ((int row, double weight) in WeightsIn(period))
        {
            double[]? targets = network.RightSides[row];
            for (int outcome = 0; outcome < sums.Length; outcome++)
            {
                sums[outcome] -= weight * (targets is null ? network.MeanRightSides[row] : targets[outcome]);
            }
        }

        return sums;
    }
}
