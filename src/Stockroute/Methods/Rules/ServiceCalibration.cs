using Stockroute.Cases;
using Stockroute.Cases.Draws;
using Stockroute.Cases.Format;
using Stockroute.Methods.Echelons;
using Stockroute.Model;
using Stockroute.Sddp;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Jobs;

namespace Stockroute.Methods.Rules;

/// <summary>
/// Moves the level of each stock that serves a fill rate until that is just met, on paths of its own that are drawn from the
/// distributions themselves.
/// </summary>
internal sealed class ServiceCalibration
{
    /// <summary>In about microseconds, for one round.</summary>
    private const double RoundWork = 1.5e6;
    private const int MostRounds = 12;
    private const int Blocks = 8;
    private const double LargestShift = 4;

    private readonly RulePolicies family;
    private readonly CaseModel model;
    private readonly int[][] paths;
    private readonly Conditions[][] conditions;

    /// <summary>The targets that each point is the nearest stock for; -1 for those that have none.</summary>
    private readonly ILookup<int, int> served;
    private ILookup<int, Echelon>? byMember;
    private SupplyTerms? terms;

    public ServiceCalibration(RulePolicies family, long seed)
    {
        this.family = family;
        model = family.Plan.Network.Model;
        double affordable = RoundWork / (family.WorkPerDecision * model.Case.Horizon);
        int each = model.Lattice.TreeWidths()[^1] == 1 ? 1 : (int)Math.Clamp(affordable / Blocks, 4, 1000);
        paths = new PathSampler(model.Lattice, new SplitMix(seed, stream: 6)).Draw(Blocks * each);
        Conditions[][] Draws(int block) =>
            [.. Enumerable.Range(0, model.Case.Horizon).Select(stage => Draw(stage, block * each, each, seed + block))];
        conditions =
        [
            .. Enumerable
                .Range(0, Blocks)
                .Select(Draws)
                .SelectMany(block => Enumerable.Range(0, each).Select(path => Array.ConvertAll(block, stage => stage[path]))),
        ];
        served = Enumerable.Range(0, model.Targets.Length).ToLookup(NearestStock);
    }

    /// <summary>By target, under the levels that the family is left with.</summary>
    public double[] Reached { get; private set; } = [];

    public double Work { get; private set; }

    public void Run(PolicyParameters parameters, Workers workers)
    {
        Dictionary<int, RootSearch> searches = served
            .Where(point => point.Key >= 0)
            .ToDictionary(point => point.Key, point => new RootSearch(point.Max(LowestShift), LargestShift));
        for (int round = 0; round <= MostRounds; round++)
        {
            double[] aims = Measure(family.With(parameters, workers), workers);
            double[] shifts = [.. family.Service.Shifts];
            double[] penalties = [.. family.Service.Penalties];
            bool isDone = true;
            foreach ((int point, RootSearch search) in searches)
            {
                // In logarithms, the share that goes unserved falls about evenly as the level rises.
                double ExcessOf(int target) => Math.Log((1 - aims[target] + 1e-4) / (1 - model.Targets[target].Rate + 1e-4));
                double[] excesses = [.. served[point].Select(ExcessOf)];
                search.Add(
                    shifts[point],
                    round < 3 ? excesses.Average() : excesses.Max(),
                    forgets: round == 3 && excesses.Length > 1
                );
                isDone &= search.IsSettled && (round >= 3 || excesses.Length == 1);
                shifts[point] = round >= MostRounds - 1 || search.IsSettled ? search.Safest : search.Next;
                foreach ((int target, double excess) in served[point].Zip(excesses).Where(_ => round < 3))
                {
                    penalties[target] *= Math.Exp(Math.Clamp(0.12 * (excess - excesses.Average()), -0.5, 0.5));
                }
            }

            if (round == MostRounds || (isDone && shifts.SequenceEqual(family.Service.Shifts)))
            {
                return;
            }

            family.Service = new ServiceLevels(shifts, penalties);
        }
    }

    /// <summary>
    /// A level may give up what the target has added to it, and no more: the rest pays for itself through prices and penalties.
    /// </summary>
    private double LowestShift(int target)
    {
        (int site, int product) = model.Targets[target].Market;
        double unitCost = (terms ??= new SupplyTerms(model))[model.Targets[target].Market].UnitCost;
        double WorthIn(int stage)
        {
            var demand = FixedDemand.At(model.Timeline.ConditionsOf(stage, 0), site, product);
            return demand.UnservedCost + (demand.Unserved == Unserved.Owed ? 0 : demand.Price - unitCost);
        }

        // A safety factor grows no faster than the logarithm of what a shortage costs.
        double worth = Enumerable.Range(0, model.Case.Horizon).Max(WorthIn);
        double added = worth > 0 ? Math.Log(1 + (family.Plan.LimitCosts[target] / worth)) : double.PositiveInfinity;
        return -Math.Min(added, 2 * LargestShift);
    }

    private int NearestStock(int target)
    {
        SiteProduct market = model.Targets[target].Market;
        int point = model.Case.PointOf(market.Site, market.Product);
        byMember ??= family
            .Lots.Means.Windows.Select(window => window.Echelon)
            .Distinct()
            .Where(echelon => echelon.Root >= 0 && echelon.HasTarget)
            .SelectMany(echelon => echelon.Members, (echelon, member) => KeyValuePair.Create(member.Point, echelon))
            .ToLookup(pair => pair.Key, pair => pair.Value);

        IEnumerable<Echelon> nearest = byMember[point].OrderBy(echelon => echelon.Tier);
        Echelon? own = nearest.FirstOrDefault(echelon => echelon.KeepsStock) ?? nearest.FirstOrDefault();
        return own?.Root ?? -1;
    }

    private Conditions[] Draw(int stage, int first, int count, long seed)
    {
        var sampler = new ShareSampler(
            model.Case.Settings with
            {
                Samples = count,
                Sampling = Sampling.Latin,
                Seed = ~seed,
            },
            stage
        );
        var shares = new Dictionary<int, double[]>();
        int products = model.Case.Products.Count;
        Conditions DrawOn(int path)
        {
            int outcome = paths[first + path][stage];
            Conditions own = model.Timeline.ConditionsOf(stage, outcome);
            IReadOnlyList<RandomCell> cells = model.Timeline.ScenarioOf(stage, outcome).DrawnQuantities;
            ByProduct<double> quantity = ByProduct.Of(model.Case.Sites.Count, products, (site, product) =>
                own.Quantity[site, product]
            );
            foreach (RandomCell cell in cells)
            {
                int point = (cell.Place * products) + cell.Product;
                double[] drawn = shares.TryGetValue(point, out double[]? known)
                    ? known
                    : shares[point] = sampler.Correlated(DrawKey.Of(~seed).With(stage).With(point));
                quantity.Values[point] = cell.Distribution.Quantile(drawn[path]);
            }

            return cells.Count == 0 ? own : own.With(CaseFormat.Quantity, quantity);
        }

        return [.. Enumerable.Range(0, count).Select(DrawOn)];
    }

    /// <summary>By target: the rate reached, less a margin for the chance in these paths.</summary>
    private double[] Measure(RulePolicy policy, Workers workers)
    {
        double[][] unserved = workers.Map([.. Enumerable.Range(0, paths.Length)], path =>
            UnservedOn(path, policy, workers.Cancellation)
        );
        Work += family.WorkPerDecision * paths.Length * model.Case.Horizon;
        double[] RatesOf(ServiceTarget target, int index) =>
            [
                .. unserved
                    .Chunk(paths.Length / Blocks)
                    .Select(block => 1 - (block.Average(path => path[index]) / target.DemandIn(ServiceTarget.HorizonOf(model)))),
            ];
        double[][] rates = [.. model.Targets.Select(RatesOf)];
        Reached = Array.ConvertAll(rates, own => own.Average());
        double ErrorOf(double[] own, double mean) =>
            Math.Sqrt(own.Sum(rate => (rate - mean) * (rate - mean)) / (Blocks * (Blocks - 1)));
        return [.. rates.Zip(Reached, (own, mean) => Math.Min(1, mean - ErrorOf(own, mean)))];
    }

    private double[] UnservedOn(int path, RulePolicy policy, CancellationToken cancellation)
    {
        double[] unserved = new double[model.Targets.Length];
        double[]? state = [];
        for (int stage = 0; stage < model.Case.Horizon; stage++)
        {
            PeriodModel period = model.Periods[stage];
            Conditions seen = conditions[path][stage];
            double[]? levels = state is null
                ? null
                : policy.Decide(new Situation(paths[path][..(stage + 1)], period.DataFor(seen), state), cancellation);
            state = levels is null ? null : period.StateAfter(levels);
            foreach ((int index, ServiceTarget target) in model.Targets.Index())
            {
                // What is owed is served first, so no more is late than was asked for.
                double quantity = double.MaxNumber(seen.Quantity[target.Market.Site, target.Market.Product], 0);
                unserved[index] += levels is null ? 0 : Math.Min(quantity, target.Unserved[stage].Sum(column => levels[column]));
            }
        }

        return unserved;
    }
}

/// <summary>Looks for the least argument at which a falling, uneven function is at or just below 0.</summary>
internal sealed class RootSearch(double lowest, double largest)
{
    private const double Close = 0.02;

    private Knot? low;
    private Knot? high;
    private Knot latest;
    private double stride = 1;

    public bool IsSettled =>
        high?.Value > -Close || high?.Level - low?.Level < 1e-3 || low?.Level >= largest || high?.Level <= lowest + 1e-3;

    public double Safest => high?.Level ?? latest.Level;

    public double Next
    {
        get
        {
            if (low is Knot below && high is Knot above)
            {
                double share = (below.Value + (Close / 2)) / (below.Value - above.Value);
                return below.Level + (Math.Clamp(share, 0.1, 0.9) * (above.Level - below.Level));
            }

            double step = Math.Clamp(0.6 * (latest.Value + (Close / 2)), -0.8, 0.8);
            return Math.Clamp(latest.Level + (stride * step), lowest, largest);
        }
    }

    /// <summary>If it forgets, the function has changed.</summary>
    public void Add(double argument, double value, bool forgets)
    {
        stride *= (low ?? high) is not null && Math.Sign(value) == Math.Sign(latest.Value) && !forgets ? 1.5 : 1;
        latest = new Knot(argument, value);
        low =
            value > 0 ? latest
            : forgets || low?.Level >= argument ? null
            : low;
        high =
            value <= 0 ? latest
            : forgets || high?.Level <= argument ? null
            : high;
    }
}
