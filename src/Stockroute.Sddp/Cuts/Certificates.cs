using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Solvers.Highs;

namespace Stockroute.Sddp.Cuts;

/// <summary>Reads cuts from an LP's duals.</summary>
internal static class Certificates
{
    private const double Negligible = 1e-7;

    /// <summary>
    /// The dual objective as a function of the incoming state. By weak duality it lies under the program's value at
    /// every state, whatever limits the duals were found with.
    /// </summary>
    public static Plane DualPlane(LpSolver solver, LinearProgram program, Structure structure, double constant)
    {
        double intercept = constant;
        var incoming = new HashSet<int>(structure.Incoming);
        for (int column = 0; column < program.Columns; column++)
        {
            bool isState = incoming.Contains(column);
            intercept += isState ? 0 : Least(solver.ReducedCosts[column], program.Lower[column], program.Upper[column]);
        }

        for (int row = 0; row < program.Rows; row++)
        {
            intercept += Least(solver.RowDuals[row], program.RowLower[row], program.RowUpper[row]);
        }

        return new Plane(intercept, Array.ConvertAll(structure.Incoming, column => solver.ReducedCosts[column]));
    }

    /// <summary>The cut proved by a solve of the program's elastic form.</summary>
    public static FeasibilityCut Infeasibility(
        LpSolver solver,
        LinearProgram program,
        NodeModel model,
        IReadOnlyList<Cut> cutRows,
        int stage,
        int outcome
    )
    {
        Structure structure = model.Structure;
        var witnesses = new List<Witness>();
        for (int row = 0; row < structure.Rows; row++)
        {
            Note(solver.RowDuals[row], DataField.RowLower, DataField.RowUpper, row);
        }

        foreach (int column in Enumerable.Range(0, structure.Columns).Except(structure.Incoming))
        {
            Note(solver.ReducedCosts[column], DataField.Lower, DataField.Upper, column);
        }

        IEnumerable<Cut> binding = cutRows.Where((_, i) => solver.RowDuals[model.FirstCutRow + i] > Negligible);
        FeasibilityCut[] premises = [.. binding.OfType<FeasibilityCut>()];
        Plane plane = DualPlane(solver, program, structure, 0);

        // Violations are compared with a fixed tolerance, so a flat cut must not hide a large move of the state.
        double steepest = plane.Slope.Select(Math.Abs).DefaultIfEmpty().Max();
        double factor = steepest is > Negligible and < 1 ? 1 / steepest : 1;
        var scaled = new Plane(plane.Intercept * factor, Array.ConvertAll(plane.Slope, slope => slope * factor));
        return new FeasibilityCut(scaled, [.. witnesses], premises);

        void Note(double dual, DataField lower, DataField upper, int index)
        {
            if (Math.Abs(dual) > Negligible)
            {
                witnesses.Add(new Witness(stage, outcome, new Slot(dual > 0 ? lower : upper, index)));
            }
        }
    }

    /// <summary>A dual that points at an infinite limit is 0 within the solver's tolerance.</summary>
    private static double Least(double dual, double lower, double upper)
    {
        double limit = dual > 0 ? lower : upper;
        return double.IsFinite(limit) ? dual * limit : 0;
    }
}
