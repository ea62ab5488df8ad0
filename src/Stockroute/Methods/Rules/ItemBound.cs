using Stockroute.Methods.Echelons;
using Stockroute.Sddp.Problems;

namespace Stockroute.Methods.Rules;

/// <summary>
/// The least that an item can be charged, by dynamic programming. A cell stands for all positions up to the next one, and takes
/// the best that any of them could do, so the grid can only lower the result. The end cells have no outer limit.
/// </summary>
internal sealed class ItemBound
{
    private const double Never = 1e30;

    private readonly ItemFlows flows;
    private readonly OrderTerms?[] orders;
    private readonly LatticeLayer[] layers;
    private readonly Grid grid;

    public ItemBound(ItemFlows flows, LotPlan plan, OrderTerms?[] orders, int cells)
    {
        this.flows = flows;
        this.orders = orders;
        layers = plan.Means.Network.Model.Lattice.Layers;
        EchelonStock item = flows.Item;
        double batch = orders.Max(order =>
            order is null ? 0 : Math.Max(order.Rule.Least, item.EconomicQuantityFor(order.Rule.SetupCost))
        );
        double largest = item.Demands.Max(demands => demands.Max());
        double given = -item.Demands.Sum(demands => Math.Min(0, demands.Min()));
        double covered = Enumerable.Range(0, layers.Length).Max(end => DemandOf(end, node: 0).Atoms[^1].Value);
        double multiple = orders.Max(order => order?.Rule.Multiple ?? 0);
        double highest = Math.Max(given, covered) + (3 * batch) + (3 * largest);
        grid = Grid.Over(-(2 * largest) - batch - given, highest, cells, multiple);
    }

    private int Top => grid.Count - 1;

    public double Solve()
    {
        // Nothing is carried out of the last period.
        double[][] values =
        [
            [.. Enumerable.Range(0, grid.Count).Select(cell => cell == CellOf(0) ? 0 : Never)],
        ];
        for (int period = layers.Length - 1; period >= 0; period--)
        {
            LatticeLayer layer = layers[period];
            Envelope[] next =
            [
                .. Enumerable
                    .Range(0, layer.Nodes)
                    .Select(node => EnvelopeOf(period, node, values[Math.Min(node, values.Length - 1)])),
            ];
            values = Array.ConvertAll(layer.Probabilities, row => Expect(period, row, next));
        }

        return values[0][CellOf(0)] + Enumerable.Range(0, Math.Min(flows.Item.Lead, layers.Length)).Sum(CostFromTheStart);
    }

    private int CellOf(double position) => (int)Math.Clamp(Math.Floor(((position - grid.Lowest) / grid.Step) + 1e-9), 0, Top);

    private DemandDistribution DemandOf(int end, int node) =>
        flows.Covers[end].Window?.DemandAfter(Math.Max(-1, end - flows.Item.Lead), node, asDrawn: true)
        ?? DemandDistribution.None;

    /// <summary>Of a period that no order can reach. Where a charge has no flows, the case itself has no such amount.</summary>
    private double CostFromTheStart(int end)
    {
        Cover cover = flows.Covers[end];
        return DemandOf(end, node: 0)
            .Atoms.Sum(atom => atom.Mass * Math.Abs(atom.Value) * (atom.Value > 0 ? cover.Shortage : cover.Surplus).Rate);
    }

    private Envelope EnvelopeOf(int period, int node, double[] later)
    {
        double[] values = [.. later];
        if (period + flows.Item.Lead < layers.Length)
        {
            Cover cover = flows.Covers[period + flows.Item.Lead];
            DemandDistribution demand = DemandOf(period + flows.Item.Lead, node);
            double[] shortages = grid.Shortages(demand.Atoms, 0);
            double Beyond(double amount) => Math.Max(0, amount - (1e-6 * grid.Step));
            for (int cell = 0; cell <= Top; cell++)
            {
                double surplus = cell == 0 ? 0 : Beyond(grid[cell] - demand.Mean + shortages[cell]);
                values[cell] +=
                    (cover.Surplus.Cost * surplus) + (cell == Top ? 0 : cover.Shortage.Cost * Beyond(shortages[cell + 1]));
            }
        }

        values = orders[period] is OrderTerms terms ? BeforeOrdering(values, terms) : values;
        Move move = flows.Moves[period];
        Array.Fill(values, Never, 0, move.HasFloor ? CellOf(0) : 0);
        double[] above = [.. values];
        double[] below = [.. values];
        for (int cell = 1; cell <= Top; cell++)
        {
            above[Top - cell] = Math.Min(above[Top - cell], above[Top - cell + 1] + (move.Help.Cost * grid.Step));
            below[cell] = Math.Min(below[cell], below[cell - 1] + (move.Leak.Cost * grid.Step));
        }

        return new Envelope(values, above, below);
    }

    private double[] BeforeOrdering(double[] values, OrderTerms terms)
    {
        double cells = terms.Rule.Multiple / grid.Step;
        bool isOnGrid = cells >= 1 && Math.Abs(cells - Math.Round(cells)) < 1e-9;
        int stride = isOnGrid ? (int)Math.Round(cells) : 1;
        int least = (int)Math.Min(grid.Count, Math.Floor((terms.Rule.Least / grid.Step) + (isOnGrid ? 0.5 : 0)));
        least = isOnGrid ? (least + stride - 1) / stride * stride : least;
        double step = terms.UnitCost * grid.Step;
        double[] ahead = Grid.LeastAhead([.. values.Select((value, cell) => value + (step * cell))], least, grid.Count, stride);
        double OrderedFrom(int cell) =>
            cell == 0
                ? values.Min()
                : Math.Min(
                    ahead[cell] - (step * (cell + (isOnGrid ? 0 : 1))),
                    values[Top] + (step * Math.Max(0, Top - cell - 1))
                );
        return [.. values.Select((value, cell) => Math.Min(value, terms.Rule.SetupCost + OrderedFrom(cell)))];
    }

    private double[] Expect(int period, double[] probabilities, Envelope[] next)
    {
        double[] values = new double[grid.Count];
        Move move = flows.Moves[period];
        foreach ((int outcome, double probability) in probabilities.Index().Where(outcome => outcome.Item > 0))
        {
            (double[] at, double[] above, double[] below) = next[layers[period].NodeOf[outcome]];
            double cells = flows.Item.Demands[period][outcome] / grid.Step;
            int whole = (int)Math.Floor(cells + 1e-9);
            double part = cells - whole < 1e-9 ? 0 : cells - whole;
            int spill = part > 0 ? 1 : 0;
            double help = move.Help.Cost * grid.Step * part;
            double leak = move.Leak.Cost * grid.Step * (spill - part);
            for (int cell = 0; cell <= Top; cell++)
            {
                int high = Math.Clamp(cell - whole, 0, Top);
                int low = Math.Clamp(cell - whole - spill, 0, Top);
                double least = double.MinNative(at[low], at[high]);

                // A move that costs nothing to begin needs flows that can make it.
                least = high < Top && move.Help.Flows.Length > 0 ? double.MinNative(least, above[high + 1] + help) : least;
                least = low > 0 && move.Leak.Flows.Length > 0 ? double.MinNative(least, below[low - 1] + leak) : least;
                least = cell == 0 ? double.MinNative(least, at.Take(high + 1).Min()) : least;
                least = cell == Top ? double.MinNative(least, at.Skip(low).Min()) : least;
                values[cell] += probability * least;
            }
        }

        return values;
    }

    /// <summary>By cell: its value, and the best that help or a leak can reach from it.</summary>
    private sealed record Envelope(double[] At, double[] Above, double[] Below);
}
