using System.Runtime.CompilerServices;

namespace Stockroute.Methods.Echelons;

/// <summary>A value that demand takes, and its probability.</summary>
internal readonly record struct Atom(double Value, double Mass);

/// <summary>
/// Demand over some periods. Nearby values are replaced by their conditional mean, so by Jensen's inequality every expected
/// shortage is at most the true one, and stays so when more periods are added.
/// </summary>
internal sealed class DemandDistribution
{
    private const int Bins = 72;

    /// <summary>In standard deviations. Values beyond these share the end bins.</summary>
    private const double Below = 3;
    private const double Above = 5.5;

    private DemandDistribution(Atom[] atoms, double mean, double variance)
    {
        Atoms = atoms;
        Mean = mean;
        Variance = variance;
    }

    public static DemandDistribution None { get; } = new([new Atom(0, 1)], 0, 0);

    /// <summary>In ascending order.</summary>
    public Atom[] Atoms { get; }

    public double Mean { get; }

    /// <summary>Before any values were merged.</summary>
    public double Variance { get; }

    public static DemandDistribution Of(Atom[] atoms) => Of(atoms, None);

    /// <summary>The sum of two independent demands.</summary>
    public static DemandDistribution Of(Atom[] atoms, DemandDistribution other)
    {
        double[] masses = Array.ConvertAll(atoms, atom => atom.Mass);
        double[] values = Array.ConvertAll(atoms, atom => atom.Value);
        return Of(masses, values, new int[atoms.Length], [other]);
    }

    /// <summary>A period's demand, by outcome, and then the later demand that follows the outcome's node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static DemandDistribution Of(double[] probabilities, double[] demands, int[] nodeOf, DemandDistribution[] later)
    {
        double mean = 0;
        double variance = 0;
        int count = 0;
        for (int outcome = 0; outcome < demands.Length; outcome++)
        {
            mean += probabilities[outcome] * (demands[outcome] + later[nodeOf[outcome]].Mean);
            count += probabilities[outcome] > 0 ? later[nodeOf[outcome]].Atoms.Length : 0;
        }

        for (int outcome = 0; outcome < demands.Length; outcome++)
        {
            DemandDistribution rest = later[nodeOf[outcome]];
            double distance = demands[outcome] + rest.Mean - mean;
            variance += probabilities[outcome] * ((distance * distance) + rest.Variance);
        }

        double deviation = Math.Sqrt(variance);
        if (deviation <= 1e-9 * Math.Abs(mean))
        {
            return new DemandDistribution([new Atom(mean, 1)], mean, 0);
        }

        Span<double> masses = stackalloc double[Bins];
        Span<double> sums = stackalloc double[Bins];
        double binsPerUnit = Bins / ((Below + Above) * deviation);
        double lowest = mean - (Below * deviation);
        int next = 0;
        for (int outcome = 0; outcome < demands.Length; outcome++)
        {
            foreach (Atom atom in probabilities[outcome] > 0 ? later[nodeOf[outcome]].Atoms : [])
            {
                double value = demands[outcome] + atom.Value;
                double mass = probabilities[outcome] * atom.Mass;
                int bin = count <= Bins ? next++ : BinAt((value - lowest) * binsPerUnit);
                masses[bin] += mass;
                sums[bin] += mass * value;
            }
        }

        return new DemandDistribution(Collect(masses, sums), mean, variance);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int BinAt(double position) =>
        Math.Clamp(double.ConvertToIntegerNative<int>(double.MinNative(position, Bins)), 0, Bins - 1);

    private static Atom[] Collect(ReadOnlySpan<double> masses, ReadOnlySpan<double> sums)
    {
        Span<Atom> atoms = stackalloc Atom[Bins];
        Span<double> values = stackalloc double[Bins];
        int count = 0;
        for (int bin = 0; bin < Bins; bin++)
        {
            if (masses[bin] > 0)
            {
                values[count] = sums[bin] / masses[bin];
                atoms[count] = new Atom(values[count], masses[bin]);
                count++;
            }
        }

        values[..count].Sort(atoms[..count]);
        return [.. atoms[..count]];
    }
}
