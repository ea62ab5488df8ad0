using Stockroute.Methods.Echelons;
using Stockroute.Sddp.Saving;

namespace Stockroute.Methods.Rules;

/// <summary>Evenly spaced positions.</summary>
internal readonly record struct Grid(double Lowest, double Step, int Count)
{
    public double this[int cell] => Lowest + (cell * Step);

    /// <summary>
    /// Its step divides the multiple if that is larger, and is otherwise round, so that round amounts lie on it.
    /// </summary>
    public static Grid Over(double lowest, double highest, int cells, double multiple)
    {
        double wanted = Math.Max(highest - lowest, 1e-9) / cells;
        double power = Math.Pow(10, Math.Floor(Math.Log10(wanted)));
        double step =
            power
            * (
                wanted <= 1.4 * power ? 1
                : wanted <= 3.2 * power ? 2
                : wanted <= 7 * power ? 5
                : 10
            );
        step = multiple > step ? multiple / Math.Round(multiple / step) : step;
        double first = step * Math.Floor(lowest / step);
        return new Grid(first, step, (int)Math.Ceiling((highest - first) / step) + 2);
    }

    /// <summary>Beyond the ends, the last slope goes on.</summary>
    public double Interpolate(double[] values, double position)
    {
        double at = (position - Lowest) / Step;
        int cell = Math.Clamp(double.ConvertToIntegerNative<int>(Math.Clamp(at, 0, Count)), 0, Count - 2);
        return values[cell] + ((at - cell) * (values[cell + 1] - values[cell]));
    }

    /// <summary>
    /// By cell: the least of the values that lie from <paramref name="least"/> to <paramref name="most"/> cells on, in strides.
    /// </summary>
    public static double[] LeastAhead(double[] values, int least, int most, int stride)
    {
        double[] found = new double[values.Length];
        int[] queue = new int[values.Length];
        for (int last = values.Length - 1; last >= 0 && last >= values.Length - stride; last--)
        {
            int head = 0;
            int tail = 0;
            for (int cell = last; cell >= 0; cell -= stride)
            {
                if (least < values.Length - cell)
                {
                    while (tail > head && values[queue[tail - 1]] >= values[cell + least])
                    {
                        tail--;
                    }

                    queue[tail++] = cell + least;
                }

                while (head < tail && queue[head] - cell > most)
                {
                    head++;
                }

                found[cell] = head < tail ? values[queue[head]] : double.PositiveInfinity;
            }
        }

        return found;
    }

    /// <summary>By cell: the mean of the demand beyond its position, less a shift.</summary>
    public double[] Shortages(Atom[] demand, double shift)
    {
        double[] shortages = new double[Count];
        double mass = 0;
        double sum = 0;
        for (int cell = Count - 1, next = demand.Length - 1; cell >= 0; cell--)
        {
            double position = this[cell] - shift;
            for (; next >= 0 && demand[next].Value > position; next--)
            {
                mass += demand[next].Mass;
                sum += demand[next].Mass * demand[next].Value;
            }

            shortages[cell] = sum - (mass * position);
        }

        return shortages;
    }
}

/// <summary>What an echelon position after ordering is expected to cost from then on. With lots it is not convex.</summary>
internal sealed record PositionCurve(Grid Grid, double[] Costs)
{
    /// <summary>
    /// The cells that cost no more than both of their neighbours would suggest, among which the best order ends.
    /// </summary>
    public int[] Corners => field ??= FindCorners();

    public static PositionCurve Read(PolicyReader reader)
    {
        double lowest = reader.ReadDouble();
        double step = reader.ReadDouble();
        double[] costs = reader.Numbers<double>();
        PolicyReader.Require(costs.Length > 1);
        return new PositionCurve(new Grid(lowest, step, costs.Length), costs);
    }

    public void Write(PolicyWriter writer)
    {
        writer.Write(Grid.Lowest);
        writer.Write(Grid.Step);
        writer.Numbers<double>(Costs);
    }

    public double At(double position) => Grid.Interpolate(Costs, position);

    private int[] FindCorners()
    {
        double least = 1e-9 * Grid.Step * Math.Abs(Costs[^1] - Costs[^2]);
        return
        [
            .. Enumerable.Range(1, Costs.Length - 2).Where(cell => Costs[cell - 1] + Costs[cell + 1] - (2 * Costs[cell]) > least),
        ];
    }
}
