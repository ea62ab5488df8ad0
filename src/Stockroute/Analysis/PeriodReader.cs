using Stockroute.Cases;
using Stockroute.Model;
using Stockroute.Results;
using Stockroute.Sddp.Problems;

namespace Stockroute.Analysis;

/// <summary>Reads the columns of one period's solution as decisions and money.</summary>
internal sealed class PeriodReader(Case @case, PeriodModel period)
{
    /// <summary>A level below this share of the product's largest in the period is the solver's rounding.</summary>
    private const double Noise = 1e-8;

    /// <summary>
    /// Returns a copy in which rounding is 0, and a point's sales at our price are in one column, as is what it throws away.
    /// </summary>
    public double[] Clean(double[] levels, double noise = Noise)
    {
        double[] largest = new double[@case.Products.Count];
        for (int column = 0; column < levels.Length; column++)
        {
            int product = period.Activities[column].Product;
            largest[product] = Math.Max(largest[product], levels[column]);
        }

        double[] clean = new double[levels.Length];
        for (int column = 0; column < levels.Length; column++)
        {
            clean[column] = levels[column] > noise * largest[period.Activities[column].Product] ? levels[column] : 0;
        }

        for (int column = 1; column < levels.Length; column++)
        {
            Activity activity = period.Activities[column];
            bool followsDisposal =
                activity.Kind == ActivityKind.Expire
                && period.Activities[column - 1] == activity with { Kind = ActivityKind.Dispose };
            if (activity.Kind == ActivityKind.SellAtMaxPrice || followsDisposal)
            {
                clean[column - 1] += clean[column];
                clean[column] = 0;
            }
        }

        return clean;
    }

    public List<Decision> Decisions(Conditions conditions, double[] levels)
    {
        levels = Clean(levels);
        var decisions = new List<Decision>();
        for (int column = 0; column < levels.Length; column++)
        {
            Activity activity = period.Activities[column];
            if (levels[column] > 0 && KindOf(activity) is DecisionKind kind)
            {
                decisions.Add(Name(kind, activity, levels[column], PriceOf(activity, conditions, levels[column])));
            }

            if (UntrackedLoss(activity, conditions, levels[column]) is double lost && lost > Noise * levels[column])
            {
                decisions.Add(Name(DecisionKind.LostSale, activity, lost, null));
            }
        }

        return [.. decisions.OrderBy(decision => decision.Kind)];
    }

    /// <summary>Adds the period's discounted money, times a weight, to totals by <see cref="ProfitSource"/>.</summary>
    public void AddMoney(Conditions conditions, double[] levels, double weight, double[] totals)
    {
        foreach (Lot lot in period.Structure.Lots)
        {
            totals[(int)ProfitSource.Setups] -= lot.IsBegun(levels) ? weight * lot.Rule.SetupCost : 0;
        }

        weight *= period.Discount;
        for (int column = 0; column < levels.Length; column++)
        {
            Activity activity = period.Activities[column];
            double level = levels[column];
            if (PriceOf(activity, conditions, level) is double price)
            {
                totals[(int)ProfitSource.Revenue] += weight * level * price;
            }
            else if (SourceOf(activity) is ProfitSource source)
            {
                double salvage = activity.Kind == ActivityKind.Stock ? period.SalvageValue(activity.Place, activity.Product) : 0;
                totals[(int)source] -= weight * level * (period.TermsOf(activity, conditions).Cost + salvage);
                totals[(int)ProfitSource.Salvage] += weight * level * salvage;
            }

            if (UntrackedLoss(activity, conditions, level) is double lost)
            {
                totals[(int)ProfitSource.LostSales] -=
                    weight * lost * FixedDemand.At(conditions, activity.Place, activity.Product).UnservedCost;
            }
        }
    }

    public static double? PriceOf(Activity activity, Conditions conditions, double level) =>
        activity.Kind switch
        {
            ActivityKind.SellPriced => PricedDemand.At(conditions, activity.Place, activity.Product).PriceAt(level),
            ActivityKind.SellFixed => FixedDemand.At(conditions, activity.Place, activity.Product).Price,
            _ => null,
        };

    public string SiteOf(Activity activity) =>
        @case.Sites[activity.Kind == ActivityKind.Ship ? @case.Lanes[activity.Place].From : activity.Place].Name;

    public string? DestinationOf(Activity activity) =>
        activity.Kind == ActivityKind.Ship ? @case.Sites[@case.Lanes[activity.Place].To].Name : null;

    /// <summary>Lost sales that have no column of their own.</summary>
    public double? UntrackedLoss(Activity activity, Conditions conditions, double level) =>
        activity.Kind == ActivityKind.SellFixed && !period.TracksUnserved(activity.Place, activity.Product)
            ? Math.Max(0, FixedDemand.At(conditions, activity.Place, activity.Product).Quantity - level)
            : null;

    private static DecisionKind? KindOf(Activity activity) =>
        activity.Kind switch
        {
            ActivityKind.Make => DecisionKind.Make,
            ActivityKind.Order => DecisionKind.Order,
            ActivityKind.Ship => DecisionKind.Ship,
            ActivityKind.SellPriced or ActivityKind.SellFixed => DecisionKind.Sell,
            ActivityKind.Stock => DecisionKind.Stock,
            ActivityKind.Dispose or ActivityKind.Expire => DecisionKind.Dispose,
            ActivityKind.Backlog => DecisionKind.Backlog,
            ActivityKind.Lose => DecisionKind.LostSale,
            ActivityKind.Shortfall => DecisionKind.Shortfall,
            _ => null,
        };

    private static ProfitSource? SourceOf(Activity activity) =>
        activity.Kind switch
        {
            ActivityKind.Make => ProfitSource.Production,
            ActivityKind.Ship => ProfitSource.Transport,
            ActivityKind.Stock => ProfitSource.Holding,
            ActivityKind.Dispose or ActivityKind.Expire => ProfitSource.Disposal,
            ActivityKind.Backlog => ProfitSource.Backlog,
            ActivityKind.Lose => ProfitSource.LostSales,
            ActivityKind.Shortfall => ProfitSource.OrderShortfall,
            _ => null,
        };

    private Decision Name(DecisionKind kind, Activity activity, double quantity, double? price) =>
        new(kind, SiteOf(activity), DestinationOf(activity), @case.Products[activity.Product].Name, quantity, price);
}
