using Stockroute.Sddp.Problems;
using static Stockroute.Sddp.Tests.Interior.Draft;

namespace Stockroute.Sddp.Tests.Interior;

/// <summary>
/// A problem built backwards from a point and duals that meet the optimality conditions. Its numbers are small
/// multiples of a quarter, so that ties and degeneracy are exact.
/// </summary>
internal sealed record KnownOptimum(StageData Data, double[] Point)
{
    public double Objective => Data.CostOf(Point);

    public static KnownOptimum Draw(int seed, bool hasSquares, int mostRows = 25, double entriesPerRow = 4)
    {
        var draft = new Draft(seed);
        int rows = draft.Below(mostRows);
        double[] point = new double[1 + draft.Below(3 * mostRows)];
        for (int column = 0; column < point.Length; column++)
        {
            point[column] = draft.Chance(0.4) ? 0 : Quarters(draft, -5, 20);
        }

        double[] cost = new double[point.Length];
        double[] coefficients = new double[point.Length];
        for (int row = 0; row < rows; row++)
        {
            bool repeatsLast = draft.Chance(0.1);
            for (int column = 0; column < point.Length && !repeatsLast; column++)
            {
                coefficients[column] = draft.Chance(entriesPerRow / point.Length) ? Quarters(draft, -3, 3) : 0;
            }

            double dual = AddRow(draft, coefficients.Zip(point, (a, x) => a * x).Sum());
            for (int column = 0; column < point.Length; column++)
            {
                cost[column] += dual * coefficients[column];
                if (coefficients[column] != 0 || draft.Chance(0.01))
                {
                    draft.Enter(row, column, coefficients[column]);
                }
            }
        }

        for (int column = 0; column < point.Length; column++)
        {
            double square = hasSquares && draft.Chance(0.5) ? Quarters(draft, 0, 2) : 0;
            Limits limits = LimitsAround(draft, point[column], equalChance: 0.1);
            draft.AddColumn(cost[column] + limits.Dual - (2 * square * point[column]), limits.Lower, limits.Upper, square);
        }

        return new KnownOptimum(draft.Finish(), point);
    }

    private static double AddRow(Draft draft, double activity)
    {
        Limits limits = LimitsAround(draft, activity, equalChance: 0.5);
        draft.AddRow(limits.Lower, limits.Upper);
        return limits.Dual;
    }

    private static Limits LimitsAround(Draft draft, double value, double equalChance)
    {
        if (draft.Chance(equalChance))
        {
            return new Limits(value, value, Quarters(draft, -10, 10));
        }

        double lower = draft.Chance(0.3) ? -Unlimited : value - Quarters(draft, 1, 20);
        double upper = draft.Chance(0.5) ? Unlimited : value + Quarters(draft, 1, 20);
        double dual = draft.Chance(0.25) ? 0 : Quarters(draft, 0, 10);
        return draft.Below(5) switch
        {
            0 or 1 => new Limits(value, upper, dual),
            2 => new Limits(lower, value, -dual),
            _ => new Limits(lower, upper, 0),
        };
    }

    private static double Quarters(Draft draft, double low, double high) => Math.Round(4 * draft.Between(low, high)) / 4;

    private sealed record Limits(double Lower, double Upper, double Dual);
}
