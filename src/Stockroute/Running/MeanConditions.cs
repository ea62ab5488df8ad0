using Stockroute.Cases;
using Stockroute.Cases.Format;

namespace Stockroute.Running;

/// <summary>
/// A period with every uncertain value at its mean. What cannot be averaged, such as whether a lane is open or limited,
/// goes by the likelier side, and a value is averaged over the outcomes in which it means something.
/// </summary>
internal sealed class MeanConditions
{
    private readonly Case @case;
    private readonly List<Weighted> outcomes = [];

    private MeanConditions(Case @case, Period period, IReadOnlyList<double> probabilities)
    {
        this.@case = @case;
        foreach ((Scenario scenario, double probability) in period.Scenarios.Zip(probabilities).Where(pair => pair.Second > 0))
        {
            outcomes.AddRange(scenario.Draws.Select(draw => new Weighted(draw, probability / scenario.Draws.Count)));
        }
    }

    /// <summary>The probabilities are by scenario.</summary>
    public static Conditions Of(Case @case, int period, IReadOnlyList<double> probabilities) =>
        new MeanConditions(@case, @case.Periods[period], probabilities).Average();

    /// <summary>The probabilities of a period's scenarios, from those of the period before.</summary>
    public static double[] Advance(Period period, IReadOnlyList<double> before)
    {
        double ChanceOf(int scenario) =>
            before.Select((chance, earlier) => chance * period.Probabilities[earlier][scenario]).Sum();
        return [.. Enumerable.Range(0, period.Scenarios.Count).Select(ChanceOf)];
    }

    private static bool Applies(ScenarioNumber column, Conditions conditions, int place, int product) =>
        column.GoesWith switch
        {
            Coverage coverage => conditions.Coverages[coverage.Slot][place, product],
            ScenarioNumber other => !double.IsNaN(conditions[other][place, product]),
            _ => true,
        };

    private Conditions Average()
    {
        if (outcomes.Count == 1)
        {
            return outcomes[0].Conditions;
        }

        return new Conditions
        {
            Numbers = [.. CaseFormat.ByScenario.Numbers.Select(column => column.IsDemand ? MeanDemand(column) : Mean(column))],
            Coverages = [.. CaseFormat.ByScenario.Coverages.Select(Mostly)],
        };
    }

    /// <summary>Infinite or not a number where most of the weight is.</summary>
    private static double Mean(IEnumerable<Weighted> some, Func<Conditions, double> read)
    {
        double sum = 0;
        double finite = 0;
        double other = 0;
        double otherValue = 0;
        foreach ((Conditions conditions, double weight) in some)
        {
            double value = read(conditions);
            sum += double.IsFinite(value) ? weight * value : 0;
            finite += double.IsFinite(value) ? weight : 0;
            other += double.IsFinite(value) ? 0 : weight;
            otherValue = double.IsFinite(value) ? otherValue : value;
        }

        return finite > 0 && finite >= other ? sum / finite : otherValue;
    }

    private ByProduct<double> Mean(ScenarioNumber column)
    {
        int places = @case.PlacesOf(column);
        double MeanAt(int place, int product)
        {
            IEnumerable<Weighted> relevant = outcomes.Where(outcome => Applies(column, outcome.Conditions, place, product));
            return Mean(relevant.Any() ? relevant : outcomes, all => all[column][place, product]);
        }

        return column.IsByPlace
            ? ByProduct.OfPlaces<double>([.. Enumerable.Range(0, places).Select(place => MeanAt(place, 0))])
            : Table(all => all[column], places, MeanAt);
    }

    /// <summary>An outcome without demand counts as 0.</summary>
    private ByProduct<double> MeanDemand(ScenarioNumber column)
    {
        double MeanAt(int site, int product) =>
            outcomes.TrueForAll(outcome => double.IsNaN(outcome.Conditions[column][site, product]))
                ? double.NaN
                : Mean(outcomes, all => double.MaxNumber(all[column][site, product], 0));
        return Table(all => all[column], @case.PlacesOf(column), MeanAt);
    }

    private ByProduct<bool> Mostly(Coverage coverage)
    {
        bool IsLikely(int place, int product) =>
            Mean(outcomes, all => all.Coverages[coverage.Slot][place, product] ? 1 : 0) >= 0.5 - 1e-9;
        return Table(all => all.Coverages[coverage.Slot], @case.PlacesOf(coverage), IsLikely);
    }

    private ByProduct<T> Table<T>(Func<Conditions, ByProduct<T>> table, int places, Func<int, int, T> average)
    {
        ByProduct<T> first = table(outcomes[0].Conditions);
        return outcomes.TrueForAll(outcome => ReferenceEquals(table(outcome.Conditions), first))
            ? first
            : ByProduct.Of(places, @case.Products.Count, average);
    }

    private readonly record struct Weighted(Conditions Conditions, double Weight);
}
