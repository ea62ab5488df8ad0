using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Solvers.Sparse;

namespace Stockroute.Methods.Rules;

/// <summary>
/// Picks a stage's orders, given its decision without lots. Each goes by its own curve. A limit that they would overrun is
/// charged for until they fit, and then what is left of it is handed out.
/// </summary>
internal sealed class LotChoice
{
    private const int MostRounds = 30;
    private const int MostTurns = 2;
    private const int MostSteps = 400;

    private readonly StageOrders stage;
    private readonly OrderGain[] gains;
    private readonly double[] amounts;
    private readonly double[] charges;

    /// <summary>By limit: what the orders leave of it.</summary>
    private readonly double[] room;

    /// <summary>By limit: what other columns would have to give up for more.</summary>
    private readonly double[] reserve;

    /// <summary>By joint lot: the part that no order makes.</summary>
    private readonly double[] others;

    public LotChoice(StageOrders stage, OrderGain[] gains, StageData data, double[] relaxed)
    {
        this.stage = stage;
        this.gains = gains;
        amounts = new double[gains.Length];
        charges = new double[stage.Limits.Length];
        reserve = new double[charges.Length];
        room = [.. stage.Limits.Select((limit, index) => SlackOf(limit, data, relaxed, out reserve[index]))];
        foreach ((LotOrder order, OrderGain gain) in stage.Orders.Zip(gains))
        {
            Array.ForEach(order.Uses, use => room[use.Index] += use.Weight * gain.Relaxed);
        }

        others = Array.ConvertAll(stage.JointLots, lot =>
        {
            double all = lot.Columns.Sum(column => relaxed[column]);
            double rest = all - lot.Orders.Sum(member => member.Weight * gains[member.Index].Relaxed);
            return Math.Abs(rest) > 1e-6 * (all + lot.Rule.Least) ? rest : 0;
        });
    }

    /// <summary>By order.</summary>
    public double[] Choose()
    {
        Array.ForEach(stage.Groups, group => Settle(group, isLimited: false));
        if (!RaiseCharges())
        {
            return amounts;
        }

        // Those that supply others go first.
        OrderGroup[] groups = [.. stage.Groups.OrderBy(group => !Supplies(group)).ThenByDescending(UrgencyOf)];
        Array.ForEach(groups, group => Array.ForEach(group.Orders, order => Set(order, 0)));
        Array.ForEach(groups, group => Settle(group, isLimited: true));
        Array.Clear(charges);
        OrderGroup[] takers = [.. groups.Where(group => !Supplies(group))];
        Array.ForEach(takers, group => Settle(group, isLimited: true));

        // A lot that is larger than what the others leave would otherwise never be begun.
        for (int limit = 0; limit < room.Length; limit++)
        {
            room[limit] += reserve[limit];
        }

        IEnumerable<OrderGroup> waiting = takers.Where(group => group.Orders.All(order => amounts[order] == 0));
        waiting
            .Where(group => group.Limits.Any(limit => reserve[limit] > 0))
            .ToList()
            .ForEach(group => Settle(group, isLimited: true));
        return amounts;
    }

    private double SlackOf(OrderLimit limit, StageData data, double[] relaxed, out double ofOthers)
    {
        ofOthers = 0;
        if (limit.Kind != LimitKind.Capacity)
        {
            return limit.Kind == LimitKind.Upper ? data.Upper[limit.Index] - relaxed[limit.Index]
                : limit.Index < 0 ? 0
                : relaxed[limit.Index] - data.Lower[limit.Index];
        }

        double slack = data.RowUpper[limit.Index];
        for (int entry = data.Structure.RowStart[limit.Index]; entry < data.Structure.RowStart[limit.Index + 1]; entry++)
        {
            int column = data.Structure.EntryColumn[entry];
            slack -= data.Coefficient[entry] * relaxed[column];
            ofOthers += stage.ChainColumns.Contains(column) ? 0 : data.Coefficient[entry] * relaxed[column];
        }

        return slack;
    }

    private bool Supplies(OrderGroup group) => group.Orders.Any(order => stage.Orders[order].Uses.Any(use => use.Weight < 0));

    private double UrgencyOf(OrderGroup group)
    {
        double FirstGain(int order) =>
            stage.Orders[order].Rule.Above(gains[order].Relaxed) is > 0 and double least ? gains[order].Of(least, 0) / least : 0;
        return group.Orders.Any(order => amounts[order] > 0) ? double.MaxValue : group.Orders.Average(FirstGain);
    }

    /// <summary>Searches for the charges at which the orders just fit. Says whether any had to move.</summary>
    private bool RaiseCharges()
    {
        double[] steps = new double[charges.Length];
        int[] turns = new int[charges.Length];
        for (int round = 0; round < MostRounds; round++)
        {
            bool[] moves = new bool[charges.Length];
            for (int limit = 0; limit < steps.Length; limit++)
            {
                bool mayFall = room[limit] > 1e-7 && charges[limit] > 0 && turns[limit] < MostTurns && round < MostRounds / 2;
                int direction =
                    room[limit] < -1e-7 ? 1
                    : mayFall ? -1
                    : 0;
                if (direction != 0)
                {
                    bool isTurn = steps[limit] * direction < 0;
                    turns[limit] += isTurn ? 1 : 0;
                    double size = steps[limit] == 0 ? FirstStepOf(limit) : Math.Abs(steps[limit]) * (isTurn ? 0.4 : 1.7);
                    steps[limit] = direction * size;
                    charges[limit] = Math.Max(0, charges[limit] + steps[limit]);
                    moves[limit] = true;
                }
            }

            if (!moves.Contains(true))
            {
                return round > 0;
            }

            foreach (OrderGroup group in stage.Groups.Where(group => group.Limits.Any(limit => moves[limit])))
            {
                Settle(group, isLimited: false);
            }
        }

        return true;
    }

    private double FirstStepOf(int limit) =>
        0.5
        * stage
            .Orders.SelectMany(
                order => order.Uses.Where(use => use.Index == limit && use.Weight != 0),
                (order, use) => order.Costs.Holding / Math.Abs(use.Weight)
            )
            .DefaultIfEmpty(1)
            .Min();

    private void Set(int order, double amount)
    {
        foreach ((int limit, double use) in stage.Orders[order].Uses)
        {
            room[limit] -= use * (amount - amounts[order]);
        }

        amounts[order] = amount;
    }

    private double ChargeOn(int order)
    {
        double charge = 0;
        foreach ((int limit, double use) in stage.Orders[order].Uses)
        {
            charge += use * charges[limit];
        }

        return charge;
    }

    private double MostOf(int order)
    {
        double most = double.PositiveInfinity;
        foreach ((int limit, double use) in stage.Orders[order].Uses)
        {
            most = use > 0 ? Math.Min(most, amounts[order] + (room[limit] / use)) : most;
        }

        return Math.Max(0, most);
    }

    private double GainOf(int order) => gains[order].Of(amounts[order], ChargeOn(order));

    private void Settle(OrderGroup group, bool isLimited)
    {
        foreach (int order in group.Orders)
        {
            Set(order, gains[order].Best(ChargeOn(order), isLimited ? MostOf(order) : double.PositiveInfinity));
        }

        // Dropping one lot's orders can leave another short.
        for (int pass = 0; pass < Math.Min(2, group.JointLots.Length); pass++)
        {
            Array.ForEach(group.JointLots, lot => Join(lot, isLimited));
        }
    }

    private double TotalOf(int lot) =>
        others[lot] + stage.JointLots[lot].Orders.Sum(member => member.Weight * amounts[member.Index]);

    /// <summary>Brings a joint lot up or down to an allowed amount, or drops it, whichever gains most.</summary>
    private void Join(int index, bool isLimited)
    {
        JointLot lot = stage.JointLots[index];
        double[] Current() => Array.ConvertAll(lot.Orders, member => amounts[member.Index]);
        void Restore(double[] own) => lot.Orders.Index().ToList().ForEach(member => Set(member.Item.Index, own[member.Index]));

        double[] start = Current();
        double[] best = others[index] <= 0 ? new double[start.Length] : start;
        double gain = others[index] <= 0 ? 0 : double.NegativeInfinity;
        foreach (int direction in lot.Rule.Allows(Math.Max(0, TotalOf(index))) ? [1] : (int[])[1, -1])
        {
            if (
                Adjust(index, direction, isLimited)
                && lot.Orders.Sum(member => GainOf(member.Index)) - lot.Rule.SetupCost is double own
                && own > gain
            )
            {
                gain = own;
                best = Current();
            }

            Restore(start);
        }

        Restore(best);
    }

    /// <summary>Takes the steps that lose least a unit, until the lot's total is allowed. Says whether it came to that.</summary>
    private bool Adjust(int index, int direction, bool isLimited)
    {
        const int Parts = 8;
        JointLot lot = stage.JointLots[index];
        double part = 0;
        for (int step = 0; step < MostSteps; step++)
        {
            double total = Math.Max(0, TotalOf(index));
            if (lot.Rule.Allows(total))
            {
                return true;
            }

            double missing = direction > 0 ? lot.Rule.Above(total) - total : total - lot.Rule.Below(total);
            part = step == 0 ? missing / Math.Min(Parts, lot.Orders.Length) : part;
            SparseEntry best = new(-1, 0);
            double rate = double.NegativeInfinity;
            foreach ((int order, double weight) in lot.Orders.Where(member => member.Weight > 0))
            {
                LotRule rule = stage.Orders[order].Rule;
                double change = Math.Max(Math.Min(missing, part) / weight, 1e-3 * rule.Multiple);
                double next = direction > 0 ? rule.Above(amounts[order] + change) : rule.Below(amounts[order] - change);
                bool fits = next != amounts[order] && !(isLimited && next > MostOf(order) * (1 + 1e-9));
                double own =
                    (gains[order].Of(next, ChargeOn(order)) - GainOf(order)) / (weight * Math.Abs(next - amounts[order]));
                if (fits && own > rate)
                {
                    rate = own;
                    best = new SparseEntry(order, next);
                }
            }

            if (best.Index < 0)
            {
                return false;
            }

            Set(best.Index, best.Weight);
        }

        return false;
    }
}
