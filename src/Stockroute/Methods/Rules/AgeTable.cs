using Stockroute.Sddp.Saving;
using Stockroute.Sddp.Solvers.Sparse;

namespace Stockroute.Methods.Rules;

/// <summary>
/// What a perishable item's goods are expected to cost from the end of a period on. They are counted in slots by the period in
/// which they expire, and an order goes into the last. A first slot below 0 is demand that is still open.
/// </summary>
/// <param name="Slots">By slot: the columns that add up to it.</param>
/// <param name="Step">Between two levels of a slot.</param>
/// <param name="Levels">Of each slot, from 0 up.</param>
/// <param name="Below">The further levels of the first slot, under 0.</param>
/// <param name="IsPrompt">Whether an order can still serve its own period.</param>
/// <param name="Costs">With the last slot changing fastest.</param>
internal sealed record AgeTable(SparseEntry[][] Slots, double Step, int Levels, int Below, bool IsPrompt, double[] Costs)
{
    public static AgeTable Read(PolicyReader reader) =>
        new(
            reader.List(_ => StageOrders.Terms(reader)),
            reader.ReadDouble(),
            reader.ReadInt32(),
            reader.ReadInt32(),
            reader.ReadBoolean(),
            reader.Numbers<double>()
        );

    public void Write(PolicyWriter writer)
    {
        writer.List(Slots, slot => StageOrders.Write(writer, slot));
        writer.Write(Step);
        writer.Write(Levels);
        writer.Write(Below);
        writer.Write(IsPrompt);
        writer.Numbers<double>(Costs);
    }

    /// <summary>By the amount ordered, from a decision that orders this much.</summary>
    public PositionCurve CurveFrom(double[] levels, double ordered)
    {
        double[] slots = Array.ConvertAll(Slots, slot => slot.Sum(term => term.Weight * levels[term.Index]));
        slots[^1] -= ordered;
        if (slots[^1] < 0 && slots.Length > 1)
        {
            slots[0] += slots[^1];
            slots[^1] = 0;
        }

        // An open demand can leave an order off the levels, so those that it makes are taken.
        double open = IsPrompt ? Math.Max(0, -slots[0]) : 0;
        double lowest = (open % Step) - (open % Step > 0 ? Step : 0);
        var grid = new Grid(lowest, Step, Levels + (int)Math.Min(open / Step, 100 * Levels));
        return new PositionCurve(grid, [.. Enumerable.Range(0, grid.Count).Select(cell => After(slots, grid[cell]))]);
    }

    public double After(ReadOnlySpan<double> before, double amount)
    {
        Span<double> slots = stackalloc double[before.Length];
        before.CopyTo(slots);
        double served = IsPrompt ? Math.Min(amount, Math.Max(0, -slots[0])) : 0;
        slots[0] += served;
        slots[^1] += amount - served;
        return At(slots);
    }

    /// <summary>Between levels, and beyond them, it is linear in each slot.</summary>
    public double At(ReadOnlySpan<double> slots) => At(slots, slot: 0, index: 0);

    public void SlotsOf(int index, Span<double> slots)
    {
        for (int slot = slots.Length - 1; slot > 0; slot--, index /= Levels)
        {
            slots[slot] = index % Levels * Step;
        }

        slots[0] = (index - Below) * Step;
    }

    private double At(ReadOnlySpan<double> slots, int slot, int index)
    {
        if (slot == slots.Length)
        {
            return Costs[index];
        }

        double at = (slots[slot] / Step) + (slot == 0 ? Below : 0);
        int level = (int)Math.Clamp(at + 1e-9, 0, Levels - 2 + (slot == 0 ? Below : 0));
        double cost = At(slots, slot + 1, (index * Levels) + level);
        return Math.Abs(at - level) < 1e-9
            ? cost
            : cost + ((at - level) * (At(slots, slot + 1, (index * Levels) + level + 1) - cost));
    }
}
