using Stockroute.Cases;
using Stockroute.Methods.Echelons;
using Stockroute.Model;
using Stockroute.Sddp.Solvers.Sparse;

namespace Stockroute.Methods.Rules;

/// <summary>
/// Sizes the lots of an item that stands alone and keeps for only a few periods, by dynamic programming on the ages of its goods.
/// Its position alone cannot tell how much will expire.
/// </summary>
internal sealed class PerishableProgram
{
    /// <summary>In look-ups, for all such items together.</summary>
    private const double Work = 1e8;
    private const double MostCells = 30_000;
    private const int FewestLevels = 11;
    private const int MostOutcomes = 16;

    private readonly Item item;
    private readonly LotPlan plan;
    private readonly CaseModel model;
    private readonly EchelonMember stock;
    private readonly SiteProduct point;
    private readonly int life;

    /// <summary>From an order until it is in stock.</summary>
    private readonly int lead;

    private PerishableProgram(Item item, LotPlan plan)
    {
        this.item = item;
        this.plan = plan;
        model = plan.Means.Network.Model;
        stock = item.Stocked[0];
        point = new SiteProduct(plan.Means.Network.SiteOf(stock.Point), plan.Means.Network.ProductOf(stock.Point));
        life = (int)Math.Min(model.Case.ShelfLife[point.Site, point.Product], 100);
        lead = item.Lead + stock.Delay;
    }

    /// <summary>By period; null if the item does not suit, or has too many ages.</summary>
    public static AgeTable[]? Solve(Item item, LotPlan plan)
    {
        var program = new PerishableProgram(item, plan);
        int slots = program.life + program.lead;
        double outcomes = program.model.Lattice.Layers.Sum(layer => 2 + Math.Min(MostOutcomes, layer.Outcomes));
        double cells = Math.Min(MostCells, Work / (plan.Items.Length * outcomes * Math.Pow(2, slots)));
        int levels = (int)Math.Min(150, Math.Pow(cells, 1.0 / slots));
        return levels >= FewestLevels && program.Suits() ? program.Solve(levels) : null;
    }

    private bool Suits()
    {
        FlowNetwork network = plan.Means.Network;
        bool IsGiven(EchelonMember member, int period) =>
            PeriodModel.Given(model.Case, period, network.SiteOf(member.Point), network.ProductOf(member.Point)) > 0;
        bool IsPlain(EchelonMember member) =>
            member.Amount == 1
            && (member.Delay == stock.Delay || (member.Delay < stock.Delay && plan.Costs.Targets.DemandAt(member.Point) == 0))
            && (
                (member == stock && lead > 0) || !Enumerable.Range(1, network.Periods - 1).Any(period => IsGiven(member, period))
            );
        return item.IsAlone
            && life > 0
            && !item.Echelon.UsesOrders
            && !plan.HasTarget(item)
            && Array.TrueForAll(item.Echelon.Members, IsPlain)
            && Array.TrueForAll(model.Lattice.Layers, layer => layer.Nodes == 1)
            && model.Case.Periods.All(period =>
                period.MinStock[point.Site, point.Product] + period.SafetyStock[point.Site, point.Product] == 0
            );
    }

    private AgeTable[] Solve(int levels)
    {
        double largest = Enumerable.Range(0, model.Periods.Length).Max(period => DemandIn(period)[^1].Value);
        bool isOwed = Array.Exists(item.Periods, period => period.Shortage.IsOwed);
        double least = item.Periods.Max(period => period.Rule.Least);
        double multiple = item.Periods.Max(period => period.Rule.Multiple);
        double useful = Math.Min((life + 1) * largest, item.Batch + ((lead + 1.5) * largest)) + (isOwed ? largest : 0);
        Grid grid = Grid.Over(
            0,
            Math.Max(least, Math.Min(useful + multiple, item.Periods.Max(period => period.Most))),
            levels - 2,
            multiple
        );
        int below = isOwed || lead == 0 ? (int)Math.Ceiling((isOwed ? 2.5 : 1) * largest / grid.Step) : 0;
        int cells = (below + grid.Count) * (int)Math.Pow(grid.Count, life + lead - 1);
        var tables = new AgeTable[model.Periods.Length];
        AgeTable? later = null;
        for (int period = tables.Length - 1; period >= 0; period--)
        {
            tables[period] = new AgeTable(SlotsIn(period), grid.Step, grid.Count, below, lead == 0, new double[cells]);
            Fill(tables[period], period, later);
            later = BeforeOrdering(tables[period], item.Periods[period]);
        }

        return tables;
    }

    private double GivenIn(int period) => PeriodModel.Given(model.Case, period, point.Site, point.Product);

    /// <summary>In ascending order. Neighbours are merged if there are many.</summary>
    private Atom[] DemandIn(int period)
    {
        double[] chances = model.Lattice.Layers[period].Probabilities[0];
        IEnumerable<Atom> atoms = item.Demands[period]
            .Select((demand, outcome) => new Atom(demand + GivenIn(period), chances[outcome]));
        static Atom Merged(Atom[] some) =>
            new(some.Sum(atom => atom.Mass * atom.Value) / some.Sum(atom => atom.Mass), some.Sum(atom => atom.Mass));
        return [.. atoms.OrderBy(atom => atom.Value).Chunk((chances.Length + MostOutcomes - 1) / MostOutcomes).Select(Merged)];
    }

    private Shortage ShortageIn(int period)
    {
        Shortage shortage = plan.Costs.ShortageOf(item.Echelon, period - stock.Delay, withoutRents: false);
        double waste =
            item.Holding + CostOf(period, ActivityKind.Expire) + (item.Periods.Max(own => own.Rule.SetupCost) / item.Demand);
        return shortage with
        {
            Cost =
                double.IsNaN(shortage.Cost) ? 0
                : double.IsFinite(shortage.Cost) ? shortage.Cost
                : 200 * waste,
        };
    }

    private double CostOf(int period, ActivityKind kind) =>
        plan.Costs.FlowAt(period, stock.Point, kind) is >= 0 and int flow ? plan.Costs[flow] : 0;

    private void Fill(AgeTable table, int period, AgeTable? later)
    {
        double holding = CostOf(period, ActivityKind.Stock);
        Shortage shortage = ShortageIn(period);
        NextPeriod? next = later is null
            ? null
            : new NextPeriod(
                later,
                DemandIn(period + 1),
                GivenIn(period + 1),
                CostOf(period + 1, ActivityKind.Expire),
                ShortageIn(period + 1)
            );
        Span<double> slots = stackalloc double[life + lead];
        for (int cell = 0; cell < table.Costs.Length; cell++)
        {
            table.SlotsOf(cell, slots);
            double open = Math.Max(0, -slots[0]);
            double kept = open;
            for (int slot = 0; slot < life; slot++)
            {
                kept += slots[slot];
            }

            slots[0] += shortage.IsOwed ? 0 : open;
            table.Costs[cell] = (holding * kept) + (shortage.Cost * open) + (next is null ? 0 : Future(slots, next));
        }
    }

    private double Future(ReadOnlySpan<double> slots, NextPeriod next)
    {
        Span<double> left = stackalloc double[slots.Length + 1];
        double cost = 0;
        foreach ((double demand, double chance) in next.Demand)
        {
            slots.CopyTo(left);
            left[^1] = 0;
            left[life] += next.Given;
            double open = demand + Math.Max(0, -left[0]);
            left[0] = Math.Max(0, left[0]);
            for (int slot = 0; slot <= life; slot++)
            {
                double issued = Math.Min(open, left[slot]);
                left[slot] -= issued;
                open -= issued;
            }

            bool isLost = lead > 0 && !next.Shortage.IsOwed;
            left[1] -= isLost ? 0 : open;
            cost += chance * ((next.Waste * left[0]) + (isLost ? next.Shortage.Cost * open : 0) + next.Values.At(left[1..]));
        }

        return cost;
    }

    /// <summary>Only cells whose last slot is still empty are of use.</summary>
    private AgeTable BeforeOrdering(AgeTable table, ItemPeriod own)
    {
        double[] costs = [.. table.Costs];
        double top = Math.Min(own.Most, table.Step * (table.Levels - 1 + (lead == 0 ? table.Below : 0)));
        IEnumerable<double> allowed = Enumerable
            .Range(1, (int)((top / table.Step) + 1e-9))
            .Select(level => own.Rule.Above(level * table.Step));
        double[] amounts = own.Order < 0 ? [] : [.. allowed.Where(amount => amount <= own.Most).Distinct()];
        Span<double> slots = stackalloc double[life + lead];
        for (int cell = 0; cell < costs.Length; cell++)
        {
            table.SlotsOf(cell, slots);
            foreach (double amount in slots[^1] <= 0 ? amounts : [])
            {
                costs[cell] = Math.Min(costs[cell], own.Rule.SetupCost + (own.Premium * amount) + table.After(slots, amount));
            }
        }

        return table with
        {
            Costs = costs,
        };
    }

    private SparseEntry[][] SlotsIn(int period)
    {
        PeriodModel own = model.Periods[period];
        List<SparseEntry>[] slots = [.. Enumerable.Range(0, life + lead).Select(_ => new List<SparseEntry>())];
        foreach ((int column, Activity activity) in own.Activities.Index())
        {
            if (activity is { Kind: ActivityKind.KeepAged } && activity.Place == point.Site && activity.Product == point.Product)
            {
                // The goods that are due next include the stock.
                slots[activity.Life - 1].Add(new SparseEntry(column, 1));
                slots.ElementAtOrDefault(life)?.Add(new SparseEntry(column, -1));
            }
        }

        int order = item.Periods[period].Order;
        foreach (SparseEntry term in order < 0 ? [] : plan.Stages[period].Orders[order].Position)
        {
            if (term.Weight < 0)
            {
                slots[0].Add(term);
            }
            else if (lead > 0)
            {
                Position goods = own.Closing[Array.IndexOf(own.Structure.Outgoing, term.Index)];
                int delay = Array
                    .Find(item.Echelon.Members, member => member.Point == model.Case.PointOf(goods.Site, goods.Product))
                    .Delay;
                slots[goods.Due + stock.Delay - delay - period - 1 + life].Add(term);
            }
        }

        return Array.ConvertAll(slots, slot => slot.ToArray());
    }

    private sealed record NextPeriod(AgeTable Values, Atom[] Demand, double Given, double Waste, Shortage Shortage);
}
