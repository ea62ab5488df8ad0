using Stockroute.Sddp.Separable;

namespace Stockroute.Methods.Echelons;

/// <summary>
/// What one more unit of an echelon position is worth, beyond the plan's duals. Each window adds its cost times the risk of a
/// shortage. The duals hold only near the plan, so a target also raises the worth below its level and lowers it above.
/// </summary>
internal sealed class MarginalValue
{
    public const int Pieces = 8;

    /// <summary>In holding costs. Ordering then stops at the target even if demand stays below the forecast all season.</summary>
    private const double SurplusStep = 1.5;

    /// <summary>In holding costs, beyond the target's premium.</summary>
    private const double MostUrge = 2;

    private readonly Target? target;
    private readonly Curve[] curves;
    private readonly Knot[] targetRisk = [];
    private readonly double shift;
    private readonly double deviation;
    private readonly double pull;
    private readonly double unvaluedMargin;
    private readonly double plannedRisk;

    public MarginalValue(EchelonPosition position, int period, int node, PolicyParameters parameters)
    {
        target = position.Target;
        curves = [.. position.Windows.Select(valued => CurveOf(valued, period, node, parameters))];
        Window main = target?.Window ?? position.Windows.MaxBy(valued => valued.ShortageCost).Window;
        LossFunction loss = main.LossAfter(period, node);
        LossFunction mean = main.MeanLossAfter(period);
        shift = parameters.ShiftOf(main, period, loss.Deviation);
        deviation = loss.Deviation;

        // The plan has one level for all nodes, and each node's own demand moves it.
        double ratio = mean.Deviation > 0 ? Math.Min(2, loss.Deviation / mean.Deviation) : 1;
        double safety = Math.Clamp(position.Planned - mean.Mean, -3 * mean.Deviation, 3 * mean.Deviation);
        Level = position.Planned + (loss.Mean - mean.Mean) + ((ratio - 1) * safety) + shift;
        if (target is not null)
        {
            targetRisk = loss.SmoothRisk();
            plannedRisk = ValueOf(targetRisk, Level - shift);
            pull = parameters.Pull * target.Holding / target.Throughput;
            double margin = Math.Min(target.Margin, 100 * (target.Premium + target.Holding));
            unvaluedMargin = Math.Max(0, margin - curves.Sum(curve => curve.Cost));
        }
    }

    /// <summary>The position that the policy aims for.</summary>
    public double Level { get; }

    /// <summary>The surplus over which worth falls by that step, and by the rent of scarce capacity.</summary>
    private double StepWidth => Math.Max(0.2 * deviation, 0.02 * target!.Throughput);

    /// <summary>Quadratic pieces that run down and up from <see cref="Level"/>. The outer two have no end.</summary>
    public void Fit(Span<QuadraticPiece> pieces)
    {
        IEnumerable<double> offsets = Candidates().Select(level => level - Level).Order();
        List<Knot> knots = Simplify([.. offsets.Select(at => new Knot(at, ValueAt(Level + at)))]);
        pieces.Clear();
        pieces[0] = new QuadraticPiece(double.NegativeInfinity, knots[0].Value, Fall: 0);
        pieces[^1] = new QuadraticPiece(double.PositiveInfinity, knots[^1].Value, pull);
        for (int i = 1; i < knots.Count; i++)
        {
            double width = knots[i].Level - knots[i - 1].Level;
            double fall = Math.Max(0, knots[i - 1].Value - knots[i].Value) / width;
            pieces[i] =
                knots[i].Level <= 0
                    ? new QuadraticPiece(-width, knots[i].Value, fall)
                    : new QuadraticPiece(width, knots[i - 1].Value, fall);
        }
    }

    private static Curve CurveOf(ValuedWindow valued, int period, int node, PolicyParameters parameters)
    {
        LossFunction loss = valued.Window.LossAfter(period, node);
        return new Curve(loss.SmoothRisk(), valued.ShortageCost, parameters.ShiftOf(valued.Window, period, loss.Deviation));
    }

    private static double ValueOf(Knot[] knots, double level)
    {
        int next = 0;
        while (next < knots.Length && knots[next].Level <= level)
        {
            next++;
        }

        return next == 0 ? knots[0].Value
            : next == knots.Length ? knots[^1].Value
            : Between(knots[next - 1], knots[next], level);
    }

    private static double Between(Knot from, Knot to, double level) =>
        from.Value + ((to.Value - from.Value) * (level - from.Level) / (to.Level - from.Level));

    private double ValueAt(double level)
    {
        double value = 0;
        foreach (Curve curve in curves)
        {
            value += curve.Cost * ValueOf(curve.Risk, level - curve.Shift);
        }

        if (target is null)
        {
            return value;
        }

        double surplus = level - Level;
        if (surplus >= 0)
        {
            double step = target.CapacityValue + (SurplusStep * pull * target.Throughput);
            return value - (pull * surplus) - (step * Math.Min(1, surplus / StepWidth));
        }

        // Enough to order what the plan would not, and too little to refuse a sale.
        double urge = (unvaluedMargin * (ValueOf(targetRisk, level - shift) - plannedRisk)) - (pull * surplus);
        return value + Math.Min(urge, target.Premium + (MostUrge * target.Holding));
    }

    private IEnumerable<double> Candidates()
    {
        IEnumerable<double> levels = curves
            .SelectMany(curve => curve.Risk.Select(knot => knot.Level + curve.Shift))
            .Append(Level);
        if (target is null)
        {
            return levels;
        }

        double[] bends =
        [
            Level + StepWidth,
            Level - StepWidth,
            Level - ((target.Premium + (MostUrge * target.Holding)) / pull),
            targetRisk[0].Level + shift - (0.01 * target.Throughput),
        ];
        return levels.Concat(targetRisk.Select(knot => knot.Level + shift)).Concat(bends);
    }

    /// <summary>
    /// Keeps the ends and the planned level, and then the knots whose loss would matter most beside their value.
    /// </summary>
    private List<Knot> Simplify(Knot[] all)
    {
        double closest = 1e-6 * (all[^1].Level - all[0].Level);
        Knot planned = Array.Find(all, knot => knot.Level == 0);
        double scale = Math.Max(planned.Value, target?.Holding ?? 0) + (0.01 * (all[0].Value - all[^1].Value));
        List<Knot> kept = [planned];
        kept.InsertRange(0, all[0].Level < -closest ? [all[0]] : []);
        kept.AddRange(all[^1].Level > closest ? [all[^1]] : []);
        while (kept.Count < Pieces - 1)
        {
            double worst = 0.02;
            int place = -1;
            Knot chosen = default;
            for (int i = 0, next = 1; i < all.Length; i++)
            {
                while (next < kept.Count && kept[next].Level < all[i].Level)
                {
                    next++;
                }

                if (
                    next == kept.Count
                    || Math.Min(all[i].Level - kept[next - 1].Level, kept[next].Level - all[i].Level) <= closest
                )
                {
                    continue;
                }

                double error = Math.Abs(all[i].Value - Between(kept[next - 1], kept[next], all[i].Level));
                error /= scale + Math.Abs(all[i].Value - planned.Value);
                if (error > worst)
                {
                    worst = error;
                    place = next;
                    chosen = all[i];
                }
            }

            if (place < 0)
            {
                break;
            }

            kept.Insert(place, chosen);
        }

        return kept;
    }

    private readonly record struct Curve(Knot[] Risk, double Cost, double Shift);
}
