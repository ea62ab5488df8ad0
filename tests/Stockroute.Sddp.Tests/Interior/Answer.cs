using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Solvers.Interior;

namespace Stockroute.Sddp.Tests.Interior;

/// <summary>What the solver made of a problem, with measures of it that use the problem's own numbers alone.</summary>
internal sealed record Answer(StageData Data, SolveReport Report, double[] Values, double[] Duals)
{
    public double Objective => Data.CostOf(Values);

    public bool KeepsBounds =>
        Enumerable.Range(0, Values.Length).All(j => Data.Lower[j] <= Values[j] && Values[j] <= Data.Upper[j]);

    public static Answer To(StageData data, bool simplexOnly = false)
    {
        double[] values = new double[data.Structure.Columns];
        double[] duals = new double[data.Structure.Rows];
        var solver = new QuadraticSolver(data.Structure);
        SolveReport report = solver.SolveAndReport(data, values, duals, simplexOnly, CancellationToken.None);
        return new Answer(data, report, values, duals);
    }

    /// <summary>The largest share of its size by which a row is missed.</summary>
    public double Violation()
    {
        Structure structure = Data.Structure;
        double worst = 0;
        for (int row = 0; row < structure.Rows; row++)
        {
            double activity = 0;
            double size = 0;
            for (int entry = structure.RowStart[row]; entry < structure.RowStart[row + 1]; entry++)
            {
                double term = Data.Coefficient[entry] * Values[structure.EntryColumn[entry]];
                activity += term;
                size += Math.Abs(term);
            }

            double missed = Math.Max(activity - Data.RowUpper[row], Data.RowLower[row] - activity);
            worst = missed <= 0 ? worst : Math.Max(worst, missed / size);
        }

        return worst;
    }

    /// <summary>How much the duals say could be gained by moving each column and row by up to 1. It is 0 at an optimum.</summary>
    public double DualGain()
    {
        Structure structure = Data.Structure;
        double[] reducedCosts = [.. Values.Select((value, j) => Data.Cost[j] + (2 * Data.Square[j] * value))];
        double gain = 0;
        for (int row = 0; row < structure.Rows; row++)
        {
            double activity = 0;
            for (int entry = structure.RowStart[row]; entry < structure.RowStart[row + 1]; entry++)
            {
                activity += Data.Coefficient[entry] * Values[structure.EntryColumn[entry]];
                reducedCosts[structure.EntryColumn[entry]] -= Data.Coefficient[entry] * Duals[row];
            }

            gain += Gain(Duals[row], 0, activity - Data.RowLower[row], Data.RowUpper[row] - activity);
        }

        for (int j = 0; j < Values.Length; j++)
        {
            gain += Gain(reducedCosts[j], Data.Square[j], Values[j] - Data.Lower[j], Data.Upper[j] - Values[j]);
        }

        return gain;
    }

    private static double Gain(double slope, double square, double roomBelow, double roomAbove)
    {
        double room = Math.Clamp(slope > 0 ? roomBelow : roomAbove, 0, 1);
        double move = square > 0 ? Math.Min(room, Math.Abs(slope) / (2 * square)) : room;
        return move * (Math.Abs(slope) - (square * move));
    }
}
