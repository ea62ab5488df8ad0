using Stockroute.Methods.Echelons;
using Stockroute.Model;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Solvers.Sparse;

namespace Stockroute.Methods.Rules;

/// <summary>The lots of a network's flows, and how goods that cannot be kept pass them on.</summary>
internal sealed class FlowLots(FlowNetwork network)
{
    private const int Deepest = 8;

    private readonly ILookup<int, Lot>[] byColumn = Array.ConvertAll(network.Model.Periods, period =>
        period
            .Structure.Lots.SelectMany(lot => lot.Columns, (lot, column) => KeyValuePair.Create(column, lot))
            .ToLookup(pair => pair.Key, pair => pair.Value)
    );

    public IEnumerable<Lot> Of(int flow) => byColumn[network.Flows[flow].Period][network.Flows[flow].Column];

    /// <summary>Of the lots that have no other column.</summary>
    public LotRule RuleOf(int flow) => Join(Of(flow).Where(lot => lot.Columns.Length == 1));

    /// <summary>The balances that a flow takes from.</summary>
    public IEnumerable<SparseEntry> InputsOf(int flow) => BalancesOf(flow).Where(entry => entry.Weight > 0);

    /// <summary>The balance that a production or a shipment adds to.</summary>
    public int OutputOf(int flow) => BalancesOf(flow).First(entry => entry.Weight < 0).Index;

    /// <summary>The one flow that can bring goods to a balance, if that is so and none are given there; or -1.</summary>
    public int SoleSupplierOf(int row)
    {
        SparseEntry[] inflows = [.. network.ByRow.EntriesOf(row).Where(entry => entry.Weight < 0)];
        bool isGiven = network.MeanRightSides[row] > 0 || network.RightSides[row]?.Max() > 0;
        return
            inflows is [SparseEntry only] && !isGiven && network.Flows[only.Index].Kind is ActivityKind.Make or ActivityKind.Ship
            ? only.Index
            : -1;
    }

    /// <summary>A flow, and those of the same period that can only be in proportion to it.</summary>
    public IEnumerable<SparseEntry> Twins(int flow, int depth = 0)
    {
        bool IsTwin(SparseEntry input) =>
            depth < Deepest
            && network.ByRow.LengthOf(input.Index) == 2
            && network.MeanRightSides[input.Index] == 0
            && SoleSupplierOf(input.Index) is >= 0 and int supplier
            && network.Flows[supplier].Period == network.Flows[flow].Period;
        IEnumerable<SparseEntry> Upstream(SparseEntry input) =>
            Twins(SoleSupplierOf(input.Index), depth + 1).Select(twin => twin with { Weight = twin.Weight * input.Weight });
        return InputsOf(flow).Where(IsTwin).SelectMany(Upstream).Prepend(new SparseEntry(flow, 1));
    }

    public LotRule RuleWithTwins(int flow) =>
        Twins(flow).Aggregate(default(LotRule), (rule, twin) => rule.And(RuleOf(twin.Index).Per(twin.Weight)));

    /// <summary>
    /// What a flow must keep to so that its goods can go on, if they can be neither kept nor sold where they arrive.
    /// </summary>
    public LotRule OnwardRule(int flow, int depth = 0)
    {
        SparseEntry[] onward = depth < Deepest ? OnwardFlows(flow) : [];
        LotRule[] rules = Array.ConvertAll(onward, next =>
            Join(Of(next.Index)).And(OnwardRule(next.Index, depth + 1)).Per(1 / next.Weight)
        );
        LotRule all = rules.Aggregate(default(LotRule), (rule, other) => rule.And(other));
        return Array.TrueForAll(rules, rule => rule.LimitsAmounts) ? all : new LotRule(all.SetupCost, 0, 0);
    }

    /// <summary>At mean capacities, if nothing else used them.</summary>
    public double MostOf(int flow)
    {
        IEnumerable<SparseEntry> capacities = network
            .ByFlow.EntriesOf(flow)
            .Where(entry => network.Constraints[entry.Index].IsCapacity);
        return capacities
            .Select(entry => network.MeanRightSides[entry.Index] / entry.Weight)
            .Append(network.Flows[flow].Upper)
            .Min();
    }

    /// <summary>Empty unless they are the only outlets.</summary>
    public SparseEntry[] OnwardFlows(int flow)
    {
        int row = OutputOf(flow);
        SparseEntry[] outlets = [.. network.ByRow.EntriesOf(row).Where(entry => entry.Weight > 0)];
        bool IsOnward(SparseEntry outlet) => network.Flows[outlet.Index].Kind is ActivityKind.Make or ActivityKind.Ship;
        return network.MeanRightSides[row] >= 0 && Array.TrueForAll(outlets, IsOnward) ? outlets : [];
    }

    private static LotRule Join(IEnumerable<Lot> lots) => lots.Aggregate(default(LotRule), (rule, lot) => rule.And(lot.Rule));

    private IEnumerable<SparseEntry> BalancesOf(int flow) =>
        network.ByFlow.EntriesOf(flow).Where(entry => network.Constraints[entry.Index].Kind == ConstraintKind.Balance);
}
