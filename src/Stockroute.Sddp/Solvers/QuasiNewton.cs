using System.Numerics;
using System.Runtime.CompilerServices;

namespace Stockroute.Sddp.Solvers;

/// <summary>Writes the gradient at a point. The last call of a descent always says that it may be.</summary>
internal delegate void Gradient(double[] point, double[] gradient, bool mayBeLast);

/// <summary>
/// Projected L-BFGS for a convex function with lower bounds on its variables. It judges a step by the slopes at its two
/// ends, because its caller's quick evaluation gives gradients and no values; library optimisers need both.
/// </summary>
internal sealed class QuasiNewton(double[] point, double[] lower, double firstStep)
{
    private const int Remembered = 12;

    private readonly List<Pair> pairs = [];
    private readonly double[] direction = new double[point.Length];
    private readonly double[] isFree = new double[point.Length];
    private readonly double[] gradient = new double[point.Length];
    private readonly double[] trial = new double[point.Length];
    private readonly double[] trialGradient = new double[point.Length];
    private double scale = firstStep;

    /// <summary>
    /// Takes about this many gradients, the last of them at the final point, and returns an estimate of the descent.
    /// </summary>
    public double Descend(Gradient evaluate, int evaluations)
    {
        bool wasLast = evaluations == 1;
        evaluate(point, gradient, wasLast);
        double descent = 0;
        double length = 1;
        bool isAtPoint = true;
        for (int taken = 1; taken < evaluations; taken++)
        {
            if (isAtPoint)
            {
                FindDirection();
            }

            Pair pair = pairs.Count > Remembered ? Recycle() : new Pair(new double[point.Length], new double[point.Length]);
            for (int i = 0; i < point.Length; i++)
            {
                trial[i] = double.MaxNative(lower[i], point[i] + (length * direction[i]));
                pair.Step[i] = trial[i] - point[i];
            }

            double before = Dot(pair.Step, gradient);
            if (!(before < 0))
            {
                // The bounds bent the step uphill, which a plain gradient step cannot be.
                if (pairs.Count == 0)
                {
                    break;
                }

                pairs.Clear();
                FindDirection();
                continue;
            }

            evaluate(trial, trialGradient, wasLast = taken == evaluations - 1);
            double after = Dot(pair.Step, trialGradient);
            isAtPoint = after < -0.8 * before;
            if (!isAtPoint)
            {
                length *= Math.Clamp(before / (before - after), 0.1, 0.6);
                continue;
            }

            descent -= (before + after) / 2;
            Accept(pair, curvature: after - before, expected: -before);
            length = after < 0.7 * before ? 2 * length : Math.Min(1, 2 * length);
        }

        if (!isAtPoint || !wasLast)
        {
            evaluate(point, gradient, mayBeLast: true);
        }

        return descent;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Dot(double[] first, double[] second)
    {
        Vector<double> sum = default;
        for (int i = 0; i < first.Length; i += Vector<double>.Count)
        {
            sum += new Vector<double>(first, i) * new Vector<double>(second, i);
        }

        return Vector.Sum(sum);
    }

    private Pair Recycle()
    {
        Pair oldest = pairs[0];
        pairs.RemoveAt(0);
        return oldest;
    }

    private void Accept(Pair pair, double curvature, double expected)
    {
        for (int i = 0; i < point.Length; i++)
        {
            // A variable that stayed at its bound says nothing about the curvature along the step.
            pair.Change[i] = pair.Step[i] == 0 ? 0 : trialGradient[i] - gradient[i];
        }

        trial.CopyTo(point, 0);
        trialGradient.CopyTo(gradient, 0);
        if (curvature > 1e-3 * expected)
        {
            pair.Curvature = curvature;
            pairs.Add(pair);
            scale = curvature / Dot(pair.Change, pair.Change);
        }
    }

    private void FindDirection()
    {
        for (int i = 0; i < point.Length; i++)
        {
            isFree[i] = point[i] > lower[i] || gradient[i] < 0 ? 1 : 0;
            direction[i] = -gradient[i] * isFree[i];
        }

        Span<double> weights = stackalloc double[pairs.Count];
        for (int k = pairs.Count - 1; k >= 0; k--)
        {
            weights[k] = Dot(pairs[k].Step, direction) / pairs[k].Curvature;
            Combine(1, -weights[k], pairs[k].Change);
        }

        Combine(scale, 0, direction);
        for (int k = 0; k < pairs.Count; k++)
        {
            Combine(1, weights[k] - (Dot(pairs[k].Change, direction) / pairs[k].Curvature), pairs[k].Step);
        }
    }

    /// <summary>direction = keep x direction + add x other, on the free variables.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Combine(double keep, double add, double[] other)
    {
        for (int i = 0; i < direction.Length; i += Vector<double>.Count)
        {
            Vector<double> combined = (keep * new Vector<double>(direction, i)) + (add * new Vector<double>(other, i));
            (combined * new Vector<double>(isFree, i)).CopyTo(direction, i);
        }
    }

    private sealed record Pair(double[] Step, double[] Change)
    {
        public double Curvature { get; set; }
    }
}
