using System.Globalization;
using Stockroute.Cases;
using Stockroute.Results;
using Stockroute.Tables.Spellings;

namespace Stockroute.Reports;

/// <summary>Something that needs attention, in words.</summary>
internal sealed record AttentionLine(string Kind, string Text, double Money, string MoneyMeaning);

/// <summary>A supply plan as people read it, in a terminal and in a report.</summary>
internal sealed class SupplyLines(Case @case)
{
    /// <summary>A capacity's worth is a rate at the margin, so it is quoted for a small step.</summary>
    private const double CapacityStep = 0.1;

    private PeriodCalendar? Calendar => @case.Settings.Calendar;

    private string Noun => Calendar?.Noun ?? "period";

    public static string Title(ReleaseKind kind) => kind.ToString();

    /// <summary>Rounded as a quantity in an order is read.</summary>
    public static string Quantity(double units) =>
        Math.Abs(units - Math.Round(units)) < 1e-6 && units >= 1
            ? units.ToString("N0", CultureInfo.InvariantCulture)
            : Figures.Amount(units);

    public string Due(int period) => Calendar is null ? $"period {period}" : PeriodCalendar.Text(Calendar.StartOf(period - 1));

    public string? Cover(double? periods) =>
        periods is double known ? string.Create(CultureInfo.InvariantCulture, $"{known:#,0.0} {Noun}s of demand") : null;

    /// <summary>The largest money first.</summary>
    public List<AttentionLine> Attention(Solution solution)
    {
        IEnumerable<AttentionLine> items = (solution.Supply?.Concerns ?? []).Select(Describe);
        IEnumerable<AttentionLine> capacities = (solution.Capacities?.Rows ?? [])
            .Where(row => row.ShareFull >= 0.5 && row.Worth * row.Capacity > 0)
            .GroupBy(Labels.Of)
            .Select(Describe);

        // Less than this is a solver's rounding, or not worth anyone's time.
        double least = 1e-4 * Math.Abs(solution.ExpectedProfit ?? 0);
        return [.. items.Concat(capacities).Where(line => line.Money > least).OrderByDescending(line => line.Money)];
    }

    private static string Units(double units) => units.ToString(units >= 3 ? "N0" : "G2", CultureInfo.InvariantCulture);

    private string When(int period) =>
        Calendar is null || Calendar.Length == PeriodLength.Day ? Due(period) : $"the {Noun} of {Due(period)}";

    private AttentionLine Describe(Concern concern)
    {
        string item = $"{concern.Product} at {concern.Site}";
        string units = Units(concern.Quantity);
        string chance = concern.Chance.ToString("0%", CultureInfo.InvariantCulture);
        return concern.Kind switch
        {
            ConcernKind.Shortage => new(
                "Shortage",
                $"{item} may run short from {When(concern.Period)} (a chance of {chance} then). " + $"About {units} go unserved.",
                concern.Money,
                "lost"
            ),
            ConcernKind.Excess => new(
                "Excess",
                $"{item} has {units} more in stock and on order than the horizon needs.",
                concern.Money,
                "tied up"
            ),
            _ => new(
                "Expiry",
                $"About {units} of {item} are thrown away, from {When(concern.Period)} on.",
                concern.Money,
                "written off"
            ),
        };
    }

    private AttentionLine Describe(IGrouping<string, CapacityRow> full) =>
        new(
            "Capacity",
            $"{full.Key} is full for {Figures.Count(full.Count(), Noun)}, from {When(full.Min(row => row.Period))}.",
            CapacityStep * full.Sum(row => row.Worth!.Value * row.Capacity),
            $"at most, from {Figures.Probability(CapacityStep)} more"
        );
}
