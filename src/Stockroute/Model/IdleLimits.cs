using Stockroute.Cases;
using Stockroute.Cases.Format;
using Stockroute.Sddp;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Jobs;

namespace Stockroute.Model;

/// <summary>
/// Takes out the limits that are far beyond all that a season could need, such as 999999999. They would set the solvers' scales.
/// That only relaxes a case, so its bound stays true. Saved policies depend on which limits go: see docs/policy-file.md before
/// changing that.
/// </summary>
internal sealed class IdleLimits
{
    private const double Margin = 10;

    /// <summary>A demand this large may itself mean "all that we can supply".</summary>
    private const double EndlessDemand = 9e7;
    private const int PathsChecked = 8;

    private readonly Case @case;

    /// <summary>By product: no sensible plan has this much of it anywhere.</summary>
    private readonly double[] ceilings;
    private readonly double ceilingBySize;
    private readonly Dictionary<object, object> relaxed = new(ReferenceEqualityComparer.Instance);

    public IdleLimits(Case @case)
    {
        this.@case = @case;
        ceilings = Array.ConvertAll(Needs(), need => Margin * need);
        ceilingBySize = @case.Products.Select((product, index) => product.Size * ceilings[index]).Sum();
    }

    /// <summary>No sensible plan has this much of a product anywhere.</summary>
    public double CeilingOf(int product) => ceilings[product];

    private int Products => @case.Products.Count;

    /// <summary>The case itself if it has none.</summary>
    public Case Remove()
    {
        Period[] periods = [.. @case.Periods.Select(Remove)];
        if (relaxed.All(table => table.Key == table.Value))
        {
            return @case;
        }

        IReadOnlyList<double>[] capacities = [.. Draws(@case.Periods).Select(draw => draw.LaneCapacity).Distinct()];
        bool IsRelaxed(int lane) => Array.Exists(capacities, own => double.IsFinite(own[lane]) && own[lane] > ceilingBySize);
        return @case with { Periods = periods, RelaxedLanes = [.. Enumerable.Range(0, @case.Lanes.Count).Where(IsRelaxed)] };
    }

    /// <summary>A case that pays for making or moving goods by itself can run past any ceiling.</summary>
    public bool StayIdleUnder(CaseModel model, IPolicy? policy, Workers workers)
    {
        var sampler = new PathSampler(model.Lattice, new SplitMix(1, stream: 5));
        ScenarioTree paths = ScenarioTree.Of(sampler.Draw(PathsChecked, evenly: true));
        double[]?[][] decisions = policy?.Follow(paths, keepDecisions: true, workers).Decisions ?? [];
        return decisions.Index().All(period => period.Item.OfType<double[]>().All(levels => StaysBelow(period.Index, levels)));

        bool StaysBelow(int period, double[] levels) =>
            model.Periods[period].Activities.Zip(levels).All(pair => pair.Second <= ceilings[pair.First.Product] + 1e-6);
    }

    private static IEnumerable<Conditions> Draws(IEnumerable<Period> periods) =>
        periods.SelectMany(period => period.Scenarios).SelectMany(scenario => scenario.Draws);

    /// <summary>By product: the most that is ever wanted or given, with what recipes add to that.</summary>
    private double[] Needs()
    {
        double[] own = new double[Products];
        bool hasEndlessDemand = false;
        foreach ((int index, Period period) in @case.Periods.Index())
        {
            double[] most = new double[Products];
            foreach (Conditions draw in Draws([period]))
            {
                for (int product = 0; product < Products; product++)
                {
                    double sum = 0;
                    for (int site = 0; site < @case.Sites.Count; site++)
                    {
                        double larger = double.MaxNumber(draw.Quantity[site, product], draw.MarketSize[site, product]);
                        double wanted = double.MaxNumber(larger, 0);
                        hasEndlessDemand |= wanted >= EndlessDemand;
                        sum += Math.Min(wanted, EndlessDemand / (wanted >= EndlessDemand ? 1e4 : 1));
                    }

                    most[product] = Math.Max(most[product], sum);
                }
            }

            for (int product = 0; product < Products; product++)
            {
                own[product] += most[product] + GivenOrOrdered(index, product) + ByRules(period, product);
            }
        }

        return Array.ConvertAll(WithComponents(own), AtLeastSome);

        double AtLeastSome(double need) =>
            hasEndlessDemand ? Math.Max(need, 1e-2 * EndlessDemand)
            : need > 0 ? need
            : own.Max() + 1;
    }

    private double GivenOrOrdered(int period, int product)
    {
        double At(int site) =>
            PeriodModel.Given(@case, period, site, product)
            + @case.Periods[period].OpeningBacklog[site, product]
            + (period == 0 ? @case.OpenOrder[site, product] : 0);
        return Enumerable.Range(0, @case.Sites.Count).Sum(At);
    }

    /// <summary>What levels of stock and the sizes of lots can add to the need.</summary>
    private double ByRules(Period period, int product)
    {
        double Sum(ByProduct<double> table, int places) =>
            table.Values.AsSpan().ContainsAnyExcept(0) ? Enumerable.Range(0, places).Sum(place => table[place, product]) : 0;
        double OfLots(LotColumns lots, int places) => Sum(period[lots.Minimum], places) + Sum(period[lots.Multiple], places);
        return Sum(period.MinStock, @case.Sites.Count)
            + Sum(period.SafetyStock, @case.Sites.Count)
            + OfLots(CaseFormat.Rules.OfProduction, @case.Sites.Count)
            + OfLots(CaseFormat.Rules.OfLanes, @case.Lanes.Count)
            + (@case.Products[product].IsWhole ? @case.Sites.Count : 0);
    }

    private double[] WithComponents(double[] own)
    {
        const int MostLevels = 64;
        Ingredient[] parts = [.. @case.Recipes.DistinctBy(part => part with { Site = 0 })];
        double[] needs = own;
        for (int level = 0; level < MostLevels; level++)
        {
            double[] next = [.. own];
            Array.ForEach(parts, part => next[part.Component] += part.Quantity * needs[part.Product]);
            if (next.SequenceEqual(needs))
            {
                break;
            }

            needs = next;
        }

        return needs;
    }

    private Period Remove(Period period)
    {
        ByProduct<double>[] uses = [.. Draws([period]).Select(draw => draw.CapacityUse).Distinct()];
        double CeilingByUse(int site) =>
            Enumerable.Range(0, Products).Sum(product => ceilings[product] * uses.Max(use => use[site, product]));
        ByProduct<double> production = Remove(
            period[CaseFormat.ProductionCapacity],
            @case.Sites.Count,
            CeilingByUse,
            isShared: false
        );
        Period own = period
            .With(CaseFormat.ProductionCapacity, production)
            .With(CaseFormat.StorageCapacity, Remove(period[CaseFormat.StorageCapacity], @case.Sites.Count, _ => ceilingBySize))
            .With(CaseFormat.StockCapacity, Remove(period.StockCapacity))
            .With(CaseFormat.OrderLimit, Remove(period.OrderLimit));
        return own with
        {
            Scenarios = [.. period.Scenarios.Select(scenario => scenario with { Draws = [.. scenario.Draws.Select(Remove)] })],
        };
    }

    private Conditions Remove(Conditions draw) =>
        draw.With(CaseFormat.LaneCapacity, Remove(draw[CaseFormat.LaneCapacity], @case.Lanes.Count, _ => ceilingBySize))
            .With(CaseFormat.ProductionLimit, Remove(draw.ProductionLimit));

    /// <summary>Limits by place. Those that periods share are relaxed once, and stay shared.</summary>
    private ByProduct<double> Remove(ByProduct<double> limits, int places, Func<int, double> ceilingAt, bool isShared = true)
    {
        if (!isShared || !relaxed.ContainsKey(limits))
        {
            bool IsIdle(double limit, int place) => place < places && double.IsFinite(limit) && limit > ceilingAt(place);
            double[] kept = [.. limits.Values.Select((limit, place) => IsIdle(limit, place) ? double.PositiveInfinity : limit)];
            ByProduct<double> own = kept.SequenceEqual(limits.Values) ? limits : ByProduct.OfPlaces(kept);
            relaxed[isShared || own == limits ? limits : new object()] = own;
            return own;
        }

        return (ByProduct<double>)relaxed[limits];
    }

    private ByProduct<double> Remove(ByProduct<double> limits)
    {
        if (!relaxed.TryGetValue(limits, out object? known))
        {
            bool differs = false;
            ByProduct<double> kept = ByProduct.Of(@case.Sites.Count, Products, (site, product) =>
            {
                bool isIdle = double.IsFinite(limits[site, product]) && limits[site, product] > ceilings[product];
                differs |= isIdle;
                return isIdle ? double.PositiveInfinity : limits[site, product];
            });
            relaxed[limits] = known = differs ? kept : limits;
        }

        return (ByProduct<double>)known;
    }
}
