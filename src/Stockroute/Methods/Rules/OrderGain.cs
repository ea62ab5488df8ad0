using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Saving;

namespace Stockroute.Methods.Rules;

/// <summary>What an order is sized by: a curve for each node, or else a table of ages and a cost for each unit.</summary>
internal sealed record OrderValues(PositionCurve[] Curves, AgeTable? Ages, double Premium)
{
    public static OrderValues Read(PolicyReader reader) =>
        new(reader.List(_ => PositionCurve.Read(reader)), reader.Optional(() => AgeTable.Read(reader)), reader.ReadDouble());

    public void Write(PolicyWriter writer)
    {
        writer.List(Curves, curve => curve.Write(writer));
        writer.Optional(Ages, ages => ages.Write(writer));
        writer.Write(Premium);
    }
}

/// <summary>What amounts of one order would gain in one situation, beside ordering nothing.</summary>
internal sealed class OrderGain
{
    private readonly LotOrder order;
    private readonly PositionCurve? curve;

    /// <summary>With nothing ordered.</summary>
    private readonly double position;
    private readonly double cost;

    /// <summary>By how much a unit is dearer now than the curve expects.</summary>
    private readonly double dearer;

    /// <summary>What is <paramref name="seen"/> adds goods that the relaxed decision has no column for.</summary>
    public OrderGain(LotOrder order, OrderValues? values, int node, StageData data, double[] relaxed, double[] seen)
    {
        this.order = order;
        Relaxed = relaxed[order.Column];
        if (values is null)
        {
            return;
        }

        double expiring = order.Expiring.Sum(stock => stock.WasteIn(relaxed));
        curve = values.Ages?.CurveFrom(seen, Relaxed) ?? values.Curves[node];
        position = values.Ages is null ? order.Position.Sum(term => term.Weight * seen[term.Index]) - Relaxed - expiring : 0;
        cost = curve.At(position);
        dearer = values.Premium - order.Costs.Mean;
        foreach ((int column, double amount) in order.Chain)
        {
            dearer += amount * data.Cost[column];
        }
    }

    /// <summary>What it would be without lots.</summary>
    public double Relaxed { get; }

    /// <summary>The charge is for each unit.</summary>
    public double Of(double amount, double charge)
    {
        if (amount <= 0)
        {
            return 0;
        }

        double surplus = amount - Relaxed > 1e-6 * amount ? order.Costs.Surplus * (amount - Relaxed) : 0;
        double saved = curve is null
            ? (order.Costs.Shortage * Math.Min(amount, Relaxed)) - surplus
            : cost - curve.At(position + amount);
        return saved - order.Rule.SetupCost - ((dearer + charge) * amount);
    }

    /// <summary>The allowed amount, up to a limit, that gains most.</summary>
    public double Best(double charge, double most)
    {
        double best = 0;
        double gain = 0;
        void Try(double amount)
        {
            if (amount > 0 && amount <= most * (1 + 1e-9) && Of(amount, charge) is double own && own > gain)
            {
                best = amount;
                gain = own;
            }
        }

        void TryAround(double amount)
        {
            Try(order.Rule.Below(amount));
            Try(order.Rule.Above(amount));
        }

        if (curve is null)
        {
            TryAround(Math.Min(Relaxed, most));
            return best;
        }

        double top = Math.Min(most, curve.Grid[curve.Grid.Count - 1] - position);
        if (order.Rule.Multiple >= 2 * curve.Grid.Step && top < 4 * curve.Grid.Count * curve.Grid.Step)
        {
            for (int count = 0; order.Rule.Least + (count * order.Rule.Multiple) <= top * (1 + 1e-9); count++)
            {
                Try(order.Rule.Least + (count * order.Rule.Multiple));
            }

            return best;
        }

        TryAround(CheapestTarget(charge, top) - position);
        Try(order.Rule.Least);
        Try(order.Rule.Below(top));
        return best;
    }

    private double CheapestTarget(double charge, double top)
    {
        double target = position;
        double least = double.PositiveInfinity;
        foreach (int cell in curve!.Corners)
        {
            double level = curve.Grid[cell];
            double own = curve.Costs[cell] + ((dearer + charge) * level);
            if (own < least && level > position + order.Rule.Minimum && level <= position + top)
            {
                least = own;
                target = level;
            }
        }

        return target;
    }
}
