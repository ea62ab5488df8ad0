using MathNet.Numerics.Distributions;

namespace Stockroute.Methods.Echelons;

/// <summary>Tangents under the expected shortage G(y) = E[(demand - y)+], which fall from a slope of -1 to one of 0.</summary>
/// <param name="Risks">Each tangent's probability of a shortage, which is minus its slope.</param>
/// <param name="Corners">Where each tangent meets the next.</param>
/// <param name="Mean">Of the demand.</param>
/// <param name="Deviation">Of the demand.</param>
internal sealed record LossFunction(double[] Risks, double[] Corners, double Mean, double Deviation)
{
    /// <summary>Closest together at the service levels that usually pay.</summary>
    private static readonly double[] Scores = [-1.9, -1.1, -0.5, 0, 0.4, 0.72, 1, 1.26, 1.5, 1.74, 1.98, 2.24, 2.52, 2.85, 3.3];
    private static readonly double[] UsualRisks = [1, .. Scores.Select(score => Normal.CDF(0, 1, -score)), 0];

    /// <summary>With tangents along the edges of the function itself, of which there may be few.</summary>
    public static LossFunction Of(DemandDistribution demand)
    {
        Atom[] atoms = demand.Atoms;
        var risks = new List<double>(UsualRisks.Length) { 0 };
        double risk = 0;
        for (int top = atoms.Length - 1, usual = UsualRisks.Length - 2; usual > 0 && top > 0; usual--)
        {
            for (; top > 0 && risk + (atoms[top].Mass / 2) < UsualRisks[usual]; top--)
            {
                risk += atoms[top].Mass;
            }

            if (risk > risks[^1] + 1e-9 && risk < 1 - 1e-9)
            {
                risks.Add(risk);
            }
        }

        risks.Add(1);
        risks.Reverse();
        return new LossFunction([.. risks], CornersAt([.. risks], atoms), demand.Mean, Math.Sqrt(demand.Variance));
    }

    /// <summary>
    /// The weighted sum of tangents of equal slope, which lies under the sum of the shortages however the supply is shared.
    /// </summary>
    public static LossFunction Sum(IReadOnlyList<LossFunction> parts, IReadOnlyList<double> weights)
    {
        if (parts is [LossFunction only] && Math.Abs(weights[0] - 1) < 1e-9)
        {
            return only;
        }

        double[] corners = new double[UsualRisks.Length - 1];
        double mean = 0;
        double deviation = 0;
        foreach ((LossFunction part, double weight) in parts.Zip(weights))
        {
            Atom[] atoms =
            [
                .. part.Corners.Select((level, corner) => new Atom(level, part.Risks[corner] - part.Risks[corner + 1])),
            ];
            mean += weight * part.Mean;
            deviation += weight * part.Deviation;
            foreach ((int corner, double level) in CornersAt(UsualRisks, atoms).Index())
            {
                corners[corner] += weight * level;
            }
        }

        return new LossFunction(UsualRisks, corners, mean, deviation);
    }

    /// <summary>
    /// The least that supply and shortage cost together, where a unit of supply costs no more than a unit short.
    /// </summary>
    public double LeastCost(double supplyCost, double shortageCost)
    {
        double supply = LevelFor(supplyCost, shortageCost);
        return (supplyCost * supply) + (shortageCost * ShortageAt(supply));
    }

    /// <summary>The supply at which they do.</summary>
    public double LevelFor(double supplyCost, double shortageCost)
    {
        int corner = 0;
        while (corner + 1 < Corners.Length && shortageCost * Risks[corner + 1] > supplyCost)
        {
            corner++;
        }

        return Corners[corner];
    }

    public double ShortageAt(double supply)
    {
        double shortage = 0;
        for (int corner = Corners.Length - 1; corner >= 0 && Corners[corner] > supply; corner--)
        {
            shortage += (Risks[corner] - Risks[corner + 1]) * (Corners[corner] - supply);
        }

        return shortage;
    }

    /// <summary>The probability of a shortage, smoothed: it is linear between these levels and beyond the corners.</summary>
    public Knot[] SmoothRisk()
    {
        var knots = new Knot[Corners.Length + 2];
        for (int corner = 0; corner < Corners.Length; corner++)
        {
            knots[corner + 1] = new Knot(Corners[corner], (Risks[corner] + Risks[corner + 1]) / 2);
        }

        knots[0] = new Knot(Corners[0] - (0.5 * Deviation), 1);
        knots[^1] = new Knot(Corners[^1] + Deviation, 0);
        return knots;
    }

    /// <summary>The corner between two tangents is the mean of the demands whose ranks lie between their risks.</summary>
    private static double[] CornersAt(double[] risks, Atom[] atoms)
    {
        double[] corners = new double[risks.Length - 1];
        int top = atoms.Length - 1;
        double unused = atoms[top].Mass;
        for (int corner = corners.Length - 1; corner >= 0; corner--)
        {
            double slice = risks[corner] - risks[corner + 1];
            double left = slice;
            double sum = 0;
            for (; top > 0 && unused < left; unused = atoms[--top].Mass)
            {
                sum += unused * atoms[top].Value;
                left -= unused;
            }

            unused -= left;
            corners[corner] = (sum + (left * atoms[top].Value)) / slice;
        }

        return corners;
    }
}

/// <summary>A point of a piecewise linear function.</summary>
internal readonly record struct Knot(double Level, double Value);
