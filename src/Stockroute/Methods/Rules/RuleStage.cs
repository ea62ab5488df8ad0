using Stockroute.Model;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Saving;
using Stockroute.Sddp.Solvers.Sparse;

namespace Stockroute.Methods.Rules;

/// <summary>Decides one stage under a planner's rules, with a policy that knows nothing of them for all the rest.</summary>
/// <param name="Orders">That are settled under lots.</param>
/// <param name="Values">By order; null for one that follows the relaxation.</param>
/// <param name="Penalties">Added to the costs, to keep safety stocks and fill rates.</param>
internal sealed record RuleStage(StageOrders Orders, OrderValues?[] Values, SparseEntry[] Penalties)
{
    /// <summary>Of the largest level: less is a solver's rounding.</summary>
    private const double Rounding = 1e-9;

    public static RuleStage Read(PolicyReader reader)
    {
        StageOrders orders = StageOrders.Read(reader);
        OrderValues?[] values = reader.List(_ => reader.Optional(() => OrderValues.Read(reader)), orders.Orders.Length);
        return new RuleStage(orders, values, StageOrders.Terms(reader));
    }

    /// <summary>This is a released format: see docs/policy-file.md before changing it.</summary>
    public void Write(PolicyWriter writer)
    {
        Orders.Write(writer);
        writer.List(Values, own => writer.Optional(own, values => values.Write(writer)));
        StageOrders.Write(writer, Penalties);
    }

    /// <summary>Null if no decision keeps the constraints and the lots.</summary>
    public double[]? Decide(Situation real, IGeneralPolicy relaxation, StageContext context, CancellationToken cancellation)
    {
        Situation situation = Penalties.Length == 0 ? real : real with { Data = Penalized(real.Data, context.Period) };
        if (relaxation.Decide(situation, cancellation) is not double[] relaxed)
        {
            return null;
        }

        context.Ages.IssueOldestFirst(real.Data, relaxed);
        if (real.Data.Structure.Lots.Length == 0 && Orders.Orders.Length == 0)
        {
            return relaxed;
        }

        double[] wanted = Wanted(situation, relaxed, context);
        Lot[] own = [.. real.Data.Structure.Lots, .. Orders.Orders.Select(order => new Lot([order.Column], order.Rule))];
        double[]? With(double[]? amounts, bool mustGuard) =>
            amounts is not null && Fixed(situation.Data, amounts) is StageData data
                ? relaxation.Decide(situation with { Data = data, MustGuard = mustGuard }, cancellation)
                : null;
        double[]? Nearest(StageData data, Lot[] lots) => NearestLots.Find(data, real.State, lots, wanted, cancellation);

        double[]? levels = With(wanted, mustGuard: true)
            ?? (
                context.Guarded(real) is StageData guarded
                    ? With(Nearest(guarded, own), mustGuard: false) ?? With(wanted, mustGuard: false)
                    : null
            )
            ?? With(Nearest(real.Data, own), mustGuard: false)
            ?? (
                real.Data.Structure.Lots.Length > 0
                    ? Loosely(situation, relaxation, Nearest(real.Data, real.Data.Structure.Lots), cancellation)
                    : relaxed
            );
        if (levels is not null)
        {
            context.Ages.IssueOldestFirst(real.Data, levels);
        }

        return levels;
    }

    /// <summary>Keeps this stage's own lots, though what it sends may then be unable to go on.</summary>
    private double[]? Loosely(
        Situation situation,
        IGeneralPolicy relaxation,
        double[]? amounts,
        CancellationToken cancellation
    ) =>
        amounts is not null && (this with { Orders = StageOrders.None }).Fixed(situation.Data, amounts) is StageData data
            ? relaxation.Decide(situation with { Data = data }, cancellation)
            : null;

    private StageData Penalized(StageData real, PeriodModel period)
    {
        StageData data = real.Copy();
        foreach ((int column, double penalty) in Penalties)
        {
            data.Cost[column] += penalty;

            // Markets whose penalties are about equal then share a shortage.
            (ActivityKind kind, int site, int product) = period.Activities[column];
            int row =
                kind == ActivityKind.BelowSafety ? -1 : period.RowOf(new PeriodConstraint(ConstraintKind.Demand, site, product));
            data.Square[column] += row >= 0 && data.RowUpper[row] > 0 ? 0.25 * penalty / data.RowUpper[row] : 0;
        }

        return data;
    }

    private double[] Wanted(Situation situation, double[] relaxed, StageContext context)
    {
        double[] seen = [.. relaxed];
        situation.Offset?.Index().ToList().ForEach(state => seen[situation.Data.Structure.Outgoing[state.Index]] += state.Item);
        OrderGain[] gains =
        [
            .. Orders.Orders.Select(
                (order, index) => new OrderGain(order, Values[index], context.Node, situation.Data, relaxed, seen)
            ),
        ];
        double[] amounts = new LotChoice(Orders, gains, situation.Data, relaxed).Choose();
        double[] wanted = [.. relaxed];
        foreach ((int index, LotOrder order) in Orders.Orders.Index())
        {
            Array.ForEach(order.Chain, link => wanted[link.Index] += link.Weight * (amounts[index] - gains[index].Relaxed));
        }

        double least = 100 * Rounding * relaxed.Max();
        foreach (int column in Orders.ChainColumns)
        {
            wanted[column] = wanted[column] > least ? wanted[column] : 0;
        }

        Orders.Orders.Index().ToList().ForEach(order => wanted[order.Item.Column] = amounts[order.Index]);
        return wanted;
    }

    /// <summary>Null if the amounts break a lot or a bound.</summary>
    private StageData? Fixed(StageData real, double[] amounts)
    {
        StageData data = real.Copy();
        double least = Rounding * amounts.Max();
        bool fits = true;
        void Limit(int column, double lower, double upper)
        {
            fits &= lower <= real.Upper[column] * (1 + 1e-9);
            data.Upper[column] = Math.Min(upper, data.Upper[column]);
            data.Lower[column] = Math.Min(Math.Max(lower, data.Lower[column]), data.Upper[column]);
        }

        foreach (Lot lot in real.Structure.Lots)
        {
            foreach (int column in lot.Columns)
            {
                double amount = amounts[column] > least ? amounts[column] : 0;
                fits &= lot.Rule.Allows(amount);
                amount = lot.Rule.Nearest(amount);
                bool isFree = amount > 0 && lot.Rule.Multiple == 0;
                Limit(column, isFree ? lot.Rule.Least : amount, isFree ? double.PositiveInfinity : amount);
            }
        }

        foreach (LotOrder order in Orders.Orders)
        {
            double amount = amounts[order.Column] > least ? order.Rule.Nearest(amounts[order.Column]) : 0;
            Limit(order.Column, amount, amount);
        }

        return fits ? data : null;
    }
}

/// <summary>What a stage's decision takes from the case itself.</summary>
/// <param name="Period">Its problem.</param>
/// <param name="Node">Of the lattice, after the stage's outcome.</param>
/// <param name="Ages">Of the stage.</param>
/// <param name="Guarded">A situation's numbers with the rows that keep later stages feasible; null if none are needed.</param>
internal sealed record StageContext(PeriodModel Period, int Node, StockAges Ages, Func<Situation, StageData?> Guarded);
