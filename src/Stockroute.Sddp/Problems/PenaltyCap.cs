namespace Stockroute.Sddp.Problems;

/// <summary>
/// The most that an LP charges for a column, in scaled money. "Forbidden" is often written as a huge cost, which turns the
/// solver's tolerances into real money, and a moderate cost usually forbids as well. Charging less keeps every bound
/// valid, so the cap is raised only when a plan chooses to pay it.
/// </summary>
internal sealed record PenaltyCap(double Level)
{
    /// <summary>Less of a column than this is the solver's rounding.</summary>
    public const double Rounding = 1e-9;

    public static PenaltyCap First { get; } = new(1e4);

    public PenaltyCap Raise() => new(100 * Level);

    /// <summary>A copy without the rounding that a huge cost would magnify.</summary>
    public static double[] Clean(StageData data, ReadOnlySpan<double> decision)
    {
        double[] clean = decision.ToArray();
        for (int column = 0; column < clean.Length; column++)
        {
            if (data.Cost[column] > First.Level && data.Lower[column] == 0 && clean[column] < Rounding)
            {
                clean[column] = 0;
            }
        }

        return clean;
    }

    /// <summary>Whether it lowers any cost of the problem.</summary>
    public bool Affects(MultistageProblem problem)
    {
        for (int stage = 0; stage < problem.Stages.Length; stage++)
        {
            for (int outcome = 0; outcome < problem.Stages[stage].Outcomes.Length; outcome++)
            {
                if (problem.DataOf(stage, outcome).Cost.ToArray().Any(cost => cost > Level))
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>Only a column that can never be negative is made cheaper by a lower cost.</summary>
    public double CostOf(Subproblem subproblem, StageData data, int column) =>
        data.Cost[column] > Level && data.Lower[column] == 0 && !subproblem.Random.Contains(new Slot(DataField.Lower, column))
            ? Level
            : data.Cost[column];

    public Penalty Incurred(Subproblem subproblem, StageData data, double[] decision)
    {
        double charged = 0;
        double waived = 0;
        for (int column = 0; column < decision.Length; column++)
        {
            if (CostOf(subproblem, data, column) < data.Cost[column])
            {
                charged += Level * decision[column];
                waived += (data.Cost[column] - Level) * decision[column];
            }
        }

        return new Penalty(charged, waived);
    }
}

/// <summary>The true cost of a decision's capped columns, as the part that the LP charges and the rest.</summary>
internal readonly record struct Penalty(double Charged, double Waived);
