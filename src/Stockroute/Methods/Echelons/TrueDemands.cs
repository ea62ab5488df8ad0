using System.Collections.Concurrent;
using Stockroute.Cases;
using Stockroute.Distributions;
using Stockroute.Model;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Solvers.Sparse;

namespace Stockroute.Methods.Echelons;

/// <summary>
/// Demand by the distributions that a case names. A safety stock rests on the tail, of which a few draws say little: fitted to
/// them, it would just cover the largest. Each distribution is centred on its draws, so that it agrees with the plan's means.
/// </summary>
internal sealed class TrueDemands
{
    private static readonly double[] Shares =
    [
        .. new[] { -2.4, -1.8, -1.3, -0.9 }
            .Concat(Enumerable.Range(-2, 19).Select(step => 0.25 * step))
            .Select(NormalScore.ShareBelow),
        1,
    ];

    private readonly FlowNetwork network;
    private readonly List<Distribution> distributions = [];

    /// <summary>By period and scenario, and then by point: the number of its distribution.</summary>
    private readonly Dictionary<int, int>[][] cells;
    private readonly ConcurrentDictionary<SparseEntry[], DemandDistribution> sums = new(SameTerms.Comparer);

    public TrueDemands(FlowNetwork network)
    {
        this.network = network;
        Case @case = network.Model.Case;
        var numbers = new Dictionary<Distribution, int>();
        var known = new Dictionary<IReadOnlyList<RandomCell>, Dictionary<int, int>>();
        cells = [.. @case.Periods.Select(period => period.Scenarios.Select(CellsOf).ToArray())];

        Dictionary<int, int> CellsOf(Scenario scenario)
        {
            IReadOnlyList<RandomCell> own = scenario.DrawnQuantities;
            if (!known.TryGetValue(own, out Dictionary<int, int>? found))
            {
                found = known[own] = own.ToDictionary(PointOf, cell => NumberOf(cell.Distribution));
            }

            return found;
        }

        int PointOf(RandomCell cell) => @case.PointOf(cell.Place, cell.Product);

        int NumberOf(Distribution distribution)
        {
            if (numbers.TryAdd(distribution, distributions.Count))
            {
                distributions.Add(distribution);
            }

            return numbers[distribution];
        }
    }

    /// <summary>Whether any demand was drawn from a distribution that is used here.</summary>
    public bool IsSampled => distributions.Count > 0;

    /// <summary>
    /// By node of the period before: a period's demand in some weighted rows, and then the later demand of its own nodes.
    /// </summary>
    /// <param name="later">By the period's node.</param>
    /// <param name="period">The period.</param>
    /// <param name="rows">Of that period.</param>
    /// <param name="demands">Their weighted demand by outcome, as it was drawn.</param>
    public DemandDistribution[] Before(DemandDistribution[] later, int period, SparseEntry[] rows, double[] demands)
    {
        Timeline timeline = network.Model.Timeline;
        LatticeLayer layer = timeline.Lattice.Layers[period];
        int draws = timeline.DrawsOf(period);
        double[] rest = [.. demands];
        var after = new DemandDistribution[cells[period].Length];
        bool isSteady = true;
        for (int scenario = 0; scenario < after.Length; scenario++)
        {
            Dictionary<int, int> own = cells[period][scenario];
            SparseEntry[] points =
            [
                .. rows.Where(row => network.Constraints[row.Index].Kind == ConstraintKind.Balance)
                    .Select(row => row with { Index = network.PointOf(row.Index) })
                    .Where(point => own.ContainsKey(point.Index)),
            ];
            Span<double> drawn = rest.AsSpan(scenario * draws, draws);
            isSteady &= RemoveDeviations(drawn, timeline.ScenarioOf(period, scenario * draws), points);
            DemandDistribution next = later[layer.NodeOf[scenario * draws]];
            SparseEntry[] terms = Array.ConvertAll(points, point => point with { Index = own[point.Index] });
            DemandDistribution deviation = DeviationOf(Widened(terms));
            after[scenario] = next == DemandDistribution.None ? deviation : DemandDistribution.Of(deviation.Atoms, next);
        }

        int step = isSteady ? draws : 1;
        int[] outcomes = [.. Enumerable.Range(0, demands.Length / step).Select(index => index * step)];
        return Array.ConvertAll(layer.Probabilities, row =>
        {
            double[] probabilities = Array.ConvertAll(outcomes, outcome => step * row[outcome]);
            double[] values = Array.ConvertAll(outcomes, outcome => rest[outcome]);
            int[] scenarioOf = Array.ConvertAll(outcomes, outcome => outcome / draws);
            return DemandDistribution.Of(probabilities, values, scenarioOf, after);
        });
    }

    /// <summary>Says whether what is left is the same in every draw.</summary>
    private bool RemoveDeviations(Span<double> demands, Scenario scenario, SparseEntry[] points)
    {
        double mean = 0;
        for (int draw = 0; draw < demands.Length; draw++)
        {
            ByProduct<double> quantity = scenario.Draws[draw].Quantity;
            foreach (SparseEntry point in points)
            {
                double amount = point.Weight * quantity[network.SiteOf(point.Index), network.ProductOf(point.Index)];
                demands[draw] -= amount;
                mean += amount / demands.Length;
            }
        }

        bool isSteady = true;
        for (int draw = 0; draw < demands.Length; draw++)
        {
            demands[draw] += mean;
            isSteady &= Math.Abs(demands[draw] - demands[0]) <= 1e-9 * (Math.Abs(mean) + Math.Abs(demands[0]));
        }

        return isSteady;
    }

    /// <summary>Scales independent terms so that their sum has the variance of correlated ones.</summary>
    private SparseEntry[] Widened(SparseEntry[] terms)
    {
        double correlation = network.Model.Case.Settings.DemandCorrelation;
        if (correlation == 0 || terms.Length < 2)
        {
            return terms;
        }

        double[] deviations = Array.ConvertAll(terms, term =>
            Math.Sqrt(DeviationOf([term]).Atoms.Sum(atom => atom.Mass * atom.Value * atom.Value))
        );
        double squares = deviations.Sum(deviation => deviation * deviation);
        double factor = squares > 0 ? Math.Sqrt(1 + (correlation * ((Math.Pow(deviations.Sum(), 2) / squares) - 1))) : 1;
        return Array.ConvertAll(terms, term => term with { Weight = factor * term.Weight });
    }

    /// <summary>Of a weighted sum of numbered distributions from its mean. Halving it merges values in few steps.</summary>
    private DemandDistribution DeviationOf(SparseEntry[] terms) =>
        terms.Length == 0 ? DemandDistribution.None : sums.GetOrAdd(terms, Convolve);

    private DemandDistribution Convolve(SparseEntry[] terms)
    {
        if (terms is [SparseEntry only])
        {
            return DemandDistribution.Of(Slice(distributions[only.Index], only.Weight));
        }

        int half = terms.Length / 2;
        return DemandDistribution.Of(DeviationOf(terms[..half]).Atoms, DeviationOf(terms[half..]));
    }

    private static Atom[] Slice(Distribution distribution, double weight)
    {
        var atoms = new Atom[Shares.Length];
        double mean = distribution.PartialMean(1);
        double below = 0;
        foreach ((int slice, double share) in Shares.Index())
        {
            double mass = share - (slice == 0 ? 0 : Shares[slice - 1]);
            double upTo = distribution.PartialMean(share);
            atoms[slice] = new Atom(weight * (((upTo - below) / mass) - mean), mass);
            below = upTo;
        }

        return atoms;
    }
}
