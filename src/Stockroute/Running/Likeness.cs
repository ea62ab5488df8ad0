using Stockroute.Cases;
using Stockroute.Model;

namespace Stockroute.Running;

/// <summary>One value that was seen.</summary>
internal readonly record struct Sighting(Observable Table, int Place, int Product, double Value);

/// <summary>Finds the outcome that is most like what was seen. That tells a policy what to expect next, and nothing else.</summary>
internal static class Likeness
{
    /// <summary>Among outcomes that are equally alike, the first.</summary>
    public static int Nearest(CaseModel model, int period, IEnumerable<int> outcomes, IReadOnlyList<Sighting> seen) => outcomes.MinBy(outcome =>
    {
        Conditions conditions = model.Timeline.ConditionsOf(period, outcome);
        Observable? table = null;
        Func<int, int, double>? read = null;
        double distance = 0;
        foreach (Sighting sighting in seen)
        {
            read = ReferenceEquals(sighting.Table, table) ? read! : (table = sighting.Table).Table(conditions);
            distance += Observable.Distance(sighting.Value, read(sighting.Place, sighting.Product));
        }

        return distance;
    });

    /// <summary>The values in which one set of conditions differs from another.</summary>
    public static IEnumerable<Sighting> Differences(Case @case, Conditions conditions, Conditions other)
    {
        foreach (Observable table in Observable.All)
        {
            Func<int, int, double> own = table.Table(conditions);
            Func<int, int, double> theirs = table.Table(other);
            int products = ReferenceEquals(table, Observable.LaneCapacity) ? 1 : @case.Products.Count;
            for (int cell = 0; cell < table.PlacesIn(@case) * products; cell++)
            {
                (int place, int product) = Math.DivRem(cell, products);
                if (!own(place, product).Equals(theirs(place, product)))
                {
                    yield return new Sighting(table, place, product, own(place, product));
                }
            }
        }
    }
}
