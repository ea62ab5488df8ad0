using Stockroute.Model;
using Stockroute.Sddp.Solvers.Sparse;

namespace Stockroute.Methods.Echelons;

/// <summary>
/// Picks the way by which each point gets most of its goods in a plan, and finds the echelons that those ways make. Any choice
/// gives valid cuts, and this one gives strong ones.
/// </summary>
internal sealed class MainRoutes
{
    private readonly FlowNetwork network;
    private readonly List<Way>[] ways;
    private readonly List<ComponentUse>[] uses;
    private readonly bool[] keepsStock;
    private readonly bool[] isVisited;
    private readonly Echelon?[] found;

    public MainRoutes(FlowNetwork network, double[] levels)
    {
        this.network = network;
        ways = [.. Enumerable.Range(0, network.Points).Select(_ => new List<Way>())];
        uses = [.. ways.Select(_ => new List<ComponentUse>())];
        keepsStock = new bool[network.Points];
        isVisited = new bool[network.Points];
        found = new Echelon?[network.Points];
        foreach ((int index, Flow flow) in network.Flows.Index())
        {
            if (flow.Kind is ActivityKind.Make or ActivityKind.Ship)
            {
                AddToWay(index, levels[index]);
            }
            else if (flow.Kind == ActivityKind.Stock)
            {
                keepsStock[network.PointOf(network.ByFlow.IndicesOf(index)[0])] = true;
            }
        }

        foreach ((int point, List<Way> own) in ways.Index().Where(point => point.Item.Count > 0))
        {
            ways[point] = [.. own.OrderByDescending(way => way.Level).ThenBy(way => way.Cost)];
            (int period, int flow) = ways[point][0].Flows.First();
            foreach (SparseEntry input in BalancesOf(flow).Where(entry => entry.Weight > 0))
            {
                // A commitment may take its inputs a stage after it is made.
                int delay = period + ways[point][0].Lead - network.PeriodOf[input.Index];
                uses[network.PointOf(input.Index)].Add(new ComponentUse(point, delay, input.Weight));
            }
        }
    }

    /// <summary>Those with stock come first, nearest to the customers first.</summary>
    public List<Echelon> Echelons()
    {
        List<Echelon> echelons = [.. Enumerable.Range(0, network.Points).Select(point => Visit(point)!)];
        IEnumerable<Echelon> made = echelons.Where(echelon => ways[echelon.Root] is [{ Kind: ActivityKind.Make }, ..]);
        IEnumerable<IGrouping<int, Echelon>> byProduct = made.GroupBy(echelon => network.ProductOf(echelon.Root));
        List<Echelon> pooled = [.. byProduct.Where(plants => plants.Count() > 1).Select(Pool)];
        IEnumerable<Echelon> ordered = echelons.OrderBy(echelon => !echelon.KeepsStock).ThenBy(echelon => echelon.Tier);
        return [.. ordered.Concat(pooled).Where(AddsToItsParts)];
    }

    /// <summary>The flow that a period starts on the main way into a point, or -1.</summary>
    public int FlowInto(int point, int period) => ways[point].Count > 0 ? ways[point][0].Flows.GetValueOrDefault(period, -1) : -1;

    /// <summary>On all ways together, in an average period.</summary>
    public double InflowAt(int point) => ways[point].Sum(way => way.Level) / network.Periods;

    public bool KeepsStock(int point) => keepsStock[point];

    public Echelon EchelonAt(int point) => Visit(point)!;

    public bool HasTarget(int point) => EchelonAt(point).HasTarget;

    /// <summary>The points that a flow draws on.</summary>
    public IEnumerable<SparseEntry> InputsOf(int flow) =>
        BalancesOf(flow).Where(entry => entry.Weight > 0).Select(entry => entry with { Index = network.PointOf(entry.Index) });

    private static Echelon Pool(IEnumerable<Echelon> plants)
    {
        EchelonMember[] members = Merge(plants.SelectMany(plant => plant.Members));
        int[] leads = [.. plants.Select(plant => plant.Leads[0]).Distinct()];
        return new Echelon(Root: -1, members, leads, plants.Max(plant => plant.Tier), KeepsStock: false, UsesOrders: false);
    }

    private static EchelonMember[] Merge(IEnumerable<EchelonMember> members) =>
        [
            .. members
                .GroupBy(member => member with { Amount = 0 })
                .Select(same => same.Key with { Amount = same.Sum(member => member.Amount) })
                .OrderBy(member => member.Point)
                .ThenBy(member => member.Delay),
        ];

    /// <summary>
    /// A root that passes goods on at once says no more than the echelons after it, unless those can help each other out.
    /// </summary>
    private bool AddsToItsParts(Echelon echelon) =>
        echelon.KeepsStock || echelon.Leads.Max() > 0 || echelon.Members.Any(member => HasBackupWay(member.Point));

    /// <summary>Whether another way into a point is faster than the main one, or draws on stock.</summary>
    private bool HasBackupWay(int point)
    {
        bool DrawsOnStock(Way way) => InputsOf(way.Flows.Values.First()).Any(input => keepsStock[input.Index]);
        return ways[point].Skip(1).Any(way => way.Lead < ways[point][0].Lead || DrawsOnStock(way));
    }

    private IEnumerable<SparseEntry> BalancesOf(int flow)
    {
        SparseMatrix matrix = network.ByFlow;
        for (int entry = matrix.Start[flow]; entry < matrix.Start[flow + 1]; entry++)
        {
            if (network.Constraints[matrix.Index[entry]].Kind == ConstraintKind.Balance)
            {
                yield return new SparseEntry(matrix.Index[entry], matrix.Value[entry]);
            }
        }
    }

    private void AddToWay(int index, double level)
    {
        Flow flow = network.Flows[index];
        int row = BalancesOf(index).First(entry => entry.Weight < 0).Index;
        int place = network.ActivityOf(index).Place;
        List<Way> own = ways[network.PointOf(row)];
        if (own.Find(known => known.Kind == flow.Kind && known.Place == place) is not Way way)
        {
            own.Add(way = new Way(flow.Kind, place, network.PeriodOf[row] - flow.Period, flow.Cost));
        }

        // An interior solution leaves traces on ways that it does not use.
        way.Level += level > 1e-5 * network.Volumes[network.Constraints[row].Product] ? level : 0;
        way.Flows[flow.Period] = index;
    }

    /// <summary>Null for a point that is still being visited, which breaks a cycle of routes.</summary>
    private Echelon? Visit(int point)
    {
        if (isVisited[point])
        {
            return found[point];
        }

        isVisited[point] = true;
        List<EchelonMember> members = [new EchelonMember(point, 0, 1)];
        int tier = 0;
        foreach (ComponentUse use in uses[point])
        {
            if (Visit(use.Point) is Echelon later)
            {
                foreach (EchelonMember member in later.Members)
                {
                    members.Add(new EchelonMember(member.Point, member.Delay + use.Lead, member.Amount * use.Amount));
                }

                tier = Math.Max(tier, later.Tier + (later.HasTarget ? 1 : 0));
            }
        }

        bool usesOrders = network.Model.Case.UsesOrders[network.SiteOf(point), network.ProductOf(point)];
        bool FollowsOrder(Way way) => way.Kind == ActivityKind.Ship && network.Model.Case.Commitments?.Lanes[way.Place] != true;
        int LeadOf(Way way) => way.Lead + (usesOrders && FollowsOrder(way) ? 1 : 0);
        int[] leads = [.. ways[point].Select(LeadOf).DefaultIfEmpty().Distinct()];
        return found[point] = new Echelon(point, Merge(members), leads, tier, keepsStock[point], usesOrders);
    }

    /// <summary>A lane or a production that brings goods to a point.</summary>
    private sealed record Way(ActivityKind Kind, int Place, int Lead, double Cost)
    {
        public double Level { get; set; }

        /// <summary>By period.</summary>
        public Dictionary<int, int> Flows { get; } = [];
    }

    private readonly record struct ComponentUse(int Point, int Lead, double Amount);
}
