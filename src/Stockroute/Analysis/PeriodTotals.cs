using Stockroute.Cases;
using Stockroute.Model;
using Stockroute.Results;

namespace Stockroute.Analysis;

/// <summary>The spread of totals in one period. They are added up path by path, since quantiles do not add.</summary>
internal static class PeriodTotals
{
    public static List<OutlookRow> Of(Case @case, int index, PeriodModel period, List<WeightedDecision> decisions)
    {
        // A group is a site, then a product, and last of all everything.
        int sites = @case.Sites.Count;
        int groups = sites + @case.Products.Count + 1;
        PathTotals[][] sums = [.. decisions.Select(decision => Add(period, decision, sites, groups))];
        var sample = new WeightedSample(decisions.Count);
        var rows = new List<OutlookRow>();
        for (int group = 0; group < groups; group++)
        {
            foreach (Measure measure in (Measure[])[Measure.Stock, Measure.Sales, Measure.Prices])
            {
                foreach ((int at, WeightedDecision decision) in decisions.Index())
                {
                    (double stock, double sales, double revenue) = sums[at][group];
                    if (measure != Measure.Prices || sales > 0)
                    {
                        double value = measure switch
                        {
                            Measure.Stock => stock,
                            Measure.Sales => sales,
                            _ => revenue / sales,
                        };
                        sample.Add(value, decision.Weight);
                    }
                }

                if (sample.Summarize() is { Mean: not 0 } spread)
                {
                    string product = group >= sites && group < groups - 1 ? @case.Products[group - sites].Name : "";
                    string site = group < sites ? @case.Sites[group].Name : "";
                    rows.Add(new OutlookRow(measure, index + 1, site, null, product, spread));
                }
            }
        }

        return rows;
    }

    private static PathTotals[] Add(PeriodModel period, WeightedDecision decision, int sites, int groups)
    {
        var sums = new PathTotals[groups];
        for (int column = 0; column < period.Activities.Length; column++)
        {
            Activity activity = period.Activities[column];
            double level = decision.Levels[column];
            double? price = PeriodReader.PriceOf(activity, decision.Conditions, level);
            if (price is null && activity.Kind != ActivityKind.Stock)
            {
                continue;
            }

            foreach (int group in (ReadOnlySpan<int>)[activity.Place, sites + activity.Product, groups - 1])
            {
                (double stock, double sales, double revenue) = sums[group];
                sums[group] = price is double each
                    ? new PathTotals(stock, sales + level, revenue + (level * each))
                    : new PathTotals(stock + level, sales, revenue);
            }
        }

        return sums;
    }

    private readonly record struct PathTotals(double Stock, double Sales, double Revenue);
}
