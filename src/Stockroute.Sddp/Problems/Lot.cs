namespace Stockroute.Sddp.Problems;

/// <summary>
/// A rule on some columns. The set-up is paid once if any is above 0. Only a lot of one column has a minimum or a multiple.
/// Methods that know nothing of lots solve the continuous relaxation, so their bounds hold.
/// </summary>
internal sealed record Lot(int[] Columns, LotRule Rule)
{
    public bool IsBegun(ReadOnlySpan<double> decision)
    {
        foreach (int column in Columns)
        {
            if (decision[column] > 0)
            {
                return true;
            }
        }

        return false;
    }
}

/// <summary>
/// An amount is 0, or else is at least the minimum and a whole multiple, and costs the set-up. 0 means no rule.
/// </summary>
internal readonly record struct LotRule(double SetupCost, double Minimum, double Multiple)
{
    /// <summary>In multiples, or as a share of the minimum.</summary>
    private const double Tolerance = 1e-6;

    public bool IsFree => SetupCost == 0 && !LimitsAmounts;

    public bool LimitsAmounts => Minimum > 0 || Multiple > 0;

    /// <summary>The smallest amount above 0, or 0 if any will do.</summary>
    public double Least => Multiple > 0 ? Multiple * Math.Max(1, Math.Ceiling((Minimum / Multiple) - Tolerance)) : Minimum;

    /// <summary>The least, where 0 stands for any amount. Beyond 10,000 times the larger there is taken to be none.</summary>
    public static double CommonMultiple(double first, double second)
    {
        double larger = Math.Max(first, second);
        double smaller = Math.Min(first, second);
        int times = 1;
        while (smaller > 0 && times < 10_000 && Math.Abs(Math.IEEERemainder(times * larger / smaller, 1)) > Tolerance)
        {
            times++;
        }

        return times * larger;
    }

    /// <summary>The largest allowed amount that is no more.</summary>
    public double Below(double amount)
    {
        double whole = Multiple > 0 ? Multiple * Math.Floor((amount / Multiple) + Tolerance) : amount;
        return whole <= 0 || whole < (1 - Tolerance) * Least ? 0 : Math.Max(whole, Least);
    }

    /// <summary>The smallest allowed amount that is no less.</summary>
    public double Above(double amount)
    {
        double whole = Multiple > 0 ? Multiple * Math.Ceiling((amount / Multiple) - Tolerance) : amount;
        return whole <= 0 ? 0 : Math.Max(whole, Least);
    }

    public bool Allows(double amount) => Math.Abs(Above(amount) - amount) <= Tolerance * Math.Max(Multiple, Minimum);

    /// <summary>Removes a solver's rounding from an amount that is allowed but for that.</summary>
    public double Nearest(double amount) => amount - Below(amount) < Above(amount) - amount ? Below(amount) : Above(amount);

    /// <summary>The rule for an amount of which this one's is a multiple.</summary>
    public LotRule Per(double factor) => this with { Minimum = Minimum / factor, Multiple = Multiple / factor };

    /// <summary>Both rules at once.</summary>
    public LotRule And(LotRule other) =>
        new(SetupCost + other.SetupCost, Math.Max(Minimum, other.Minimum), CommonMultiple(Multiple, other.Multiple));
}
