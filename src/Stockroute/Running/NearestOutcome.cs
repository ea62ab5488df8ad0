using Stockroute.Cases;
using Stockroute.Cases.Format;
using Stockroute.Model;

namespace Stockroute.Running;

/// <summary>One value that was seen.</summary>
internal readonly record struct ObservedValue(ScenarioNumber Column, int Place, int Product, double Value);

/// <summary>Finds the outcome most like what was seen. That tells a policy what to expect next, and nothing else.</summary>
internal static class NearestOutcome
{
    /// <summary>The columns that can turn out otherwise than any scenario says.</summary>
    public static IReadOnlyList<ScenarioNumber> Observable { get; } =
    [.. CaseFormat.ByScenario.Numbers.Where(column => column.ObservedAs is not null)];

    /// <summary>Among outcomes that are equally alike, the first.</summary>
    public static int Among(CaseModel model, int period, IEnumerable<int> outcomes, IReadOnlyList<ObservedValue> seen) =>
        outcomes.MinBy(outcome => Distance(model.Timeline.ConditionsOf(period, outcome), seen));

    /// <summary>The values in which one set of conditions differs from another.</summary>
    public static IEnumerable<ObservedValue> Differences(Case @case, Conditions conditions, Conditions other)
    {
        foreach (ScenarioNumber column in Observable)
        {
            ByProduct<double> own = conditions[column];
            ByProduct<double> theirs = other[column];
            int products = column.IsByPlace ? 1 : @case.Products.Count;
            for (int cell = 0; cell < @case.PlacesOf(column) * products; cell++)
            {
                (int place, int product) = Math.DivRem(cell, products);
                if (!own[place, product].Equals(theirs[place, product]))
                {
                    yield return new ObservedValue(column, place, product, own[place, product]);
                }
            }
        }
    }

    private static double Distance(Conditions conditions, IReadOnlyList<ObservedValue> seen)
    {
        double distance = 0;
        foreach (ObservedValue observed in seen)
        {
            distance += Distance(observed.Value, conditions[observed.Column][observed.Place, observed.Product]);
        }

        return distance;
    }

    /// <summary>From 0 for equal values to 1 for unlike ones, whatever their unit.</summary>
    private static double Distance(double first, double second) =>
        first.Equals(second) ? 0
        : double.IsFinite(first - second) ? Math.Pow((first - second) / (Math.Abs(first) + Math.Abs(second)), 2)
        : 1;
}
