using Stockroute.Methods.Echelons;
using Stockroute.Sddp.Solvers.Sparse;

namespace Stockroute.Methods.Rules;

/// <summary>An echelon seen as one stock.</summary>
internal class EchelonStock(FlowNetwork network, ItemCosts costs, Echelon echelon)
{
    public Echelon Echelon => echelon;

    public int Lead => echelon.Leads[0];

    /// <summary>In an average period, and never 0.</summary>
    public double Demand { get; } = Math.Max(costs.DemandOf(echelon), 1e-9);

    public double Holding { get; } = costs.Targets.HoldingOf(echelon);

    /// <summary>By period and outcome: what leaves the position, less what is given to it.</summary>
    public double[][] Demands => field ??= [.. Enumerable.Range(0, network.Periods).Select(DemandsIn)];

    protected FlowNetwork Network => network;

    /// <summary>The rows whose weighted sum is the change in the position.</summary>
    public IEnumerable<SparseEntry> RowsIn(int period)
    {
        SparseEntry[] RowsOf(EchelonMember member) =>
            [
                new(network.BalanceRow(period, member.Point), member.Amount),
                new(network.DemandRow(period, member.Point), -member.Amount),
            ];
        return echelon.Members.SelectMany(RowsOf).Where(row => row.Index >= 0);
    }

    /// <summary>The amount that balances a set-up against holding, up to the whole season's demand.</summary>
    public double EconomicQuantityFor(double setupCost) =>
        Math.Min(Math.Sqrt(2 * setupCost * Demand / Holding), Demand * network.Periods);

    private double[] DemandsIn(int period)
    {
        double[] demands = new double[network.Model.Lattice.Layers[period].Outcomes];
        foreach (SparseEntry row in RowsIn(period))
        {
            for (int outcome = 0; outcome < demands.Length; outcome++)
            {
                demands[outcome] -= row.Weight * (network.RightSides[row.Index]?[outcome] ?? network.MeanRightSides[row.Index]);
            }
        }

        return demands;
    }
}
