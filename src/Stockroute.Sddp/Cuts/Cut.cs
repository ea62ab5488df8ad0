using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Saving;

namespace Stockroute.Sddp.Cuts;

/// <summary>An affine function of the state.</summary>
internal sealed record Plane(double Intercept, double[] Slope)
{
    public static Plane Through(double[] state, double value, double[] slope) =>
        new(value - new Plane(0, slope).At(state), slope);

    /// <summary>Planes with no weight may be missing.</summary>
    public static Plane Mix(Plane?[] planes, double[] weights)
    {
        double intercept = 0;
        double[]? slope = null;
        for (int i = 0; i < planes.Length; i++)
        {
            if (weights[i] > 0)
            {
                Plane plane = planes[i]!;
                slope ??= new double[plane.Slope.Length];
                intercept += weights[i] * plane.Intercept;
                for (int state = 0; state < slope.Length; state++)
                {
                    slope[state] += weights[i] * plane.Slope[state];
                }
            }
        }

        return new Plane(intercept, slope!);
    }

    public static Plane Read(PolicyReader reader) => new(reader.ReadDouble(), reader.Numbers<double>());

    /// <summary>This is part of a released format.</summary>
    public void Write(PolicyWriter writer)
    {
        writer.Write(Intercept);
        writer.Numbers<double>(Slope);
    }

    public double At(ReadOnlySpan<double> state)
    {
        double[] slope = Slope;
        double value = Intercept;
        for (int i = 0; i < slope.Length; i++)
        {
            value += slope[i] * state[i];
        }

        return value;
    }
}

/// <summary>A linear fact about what follows a node.</summary>
internal abstract class Cut(Plane plane)
{
    public Plane Plane => plane;
}

/// <summary>The cost to go is at least the plane, which is a risk-weighted mix of one plane for each next outcome.</summary>
internal sealed class OptimalityCut(Plane plane, Plane?[] byOutcome, Plane mean) : Cut(plane)
{
    public Plane?[] ByOutcome => byOutcome;

    public Plane Mean => mean;

    /// <summary>The cut from the outcomes' planes that is highest at this state.</summary>
    public static OptimalityCut At(double[] state, Plane?[] byOutcome, double[] probabilities, RiskMeasure risk)
    {
        Plane mean = Plane.Mix(byOutcome, probabilities);
        if (risk.IsNeutral)
        {
            return new OptimalityCut(mean, byOutcome, mean);
        }

        double[] values = Array.ConvertAll(byOutcome, plane => plane?.At(state) ?? 0);
        return new OptimalityCut(Plane.Mix(byOutcome, risk.Weigh(probabilities, values)), byOutcome, mean);
    }

    /// <summary>How far this outcome's plane lies above the mean of all of them.</summary>
    public double ControlVariate(int outcome, double[] state) => byOutcome[outcome]!.At(state) - mean.At(state);
}

/// <summary>Wherever the plane is above 0, some later outcome leaves no feasible decision.</summary>
/// <param name="plane">At most 0 in every feasible state.</param>
/// <param name="witnesses">The next stage's limits that prove it.</param>
/// <param name="premises">The next stage's own feasibility cuts that the proof uses.</param>
internal sealed class FeasibilityCut(Plane plane, Witness[] witnesses, FeasibilityCut[] premises) : Cut(plane)
{
    public Witness[] Witnesses => witnesses;

    public FeasibilityCut[] Premises => premises;

    /// <summary>The limits of all later stages that the cut rests on.</summary>
    public List<Witness> Proof()
    {
        var proof = new List<Witness>();
        var seen = new HashSet<FeasibilityCut> { this };
        var waiting = new Queue<FeasibilityCut>(seen);
        while (waiting.TryDequeue(out FeasibilityCut? cut))
        {
            proof.AddRange(cut.Witnesses);
            foreach (FeasibilityCut premise in cut.Premises.Where(seen.Add))
            {
                waiting.Enqueue(premise);
            }
        }

        return [.. proof.Distinct()];
    }
}
