using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Solvers.Highs;

namespace Stockroute.Sddp.Cuts;

/// <summary>
/// Gives every node the first cuts that make its LP bounded, so that nobody has to guess a bound on the cost to go.
/// Boundedness does not depend on the state, only on the directions in which an LP is endless. So this runs once:
/// wherever such a direction seems to pay, it is followed through the later stages until a cut rules it out.
/// </summary>
internal sealed class InitialCuts(MultistageProblem problem, Approximation[][] nodes, CancellationToken cancellation)
{
    private const double Gain = 1e-7;
    private const int MostExtensions = 40;

    private readonly HashSet<string> followed = [];

    private int Last => problem.Stages.Length - 1;

    /// <exception cref="UnboundedProblemException">A direction really does pay.</exception>
    public void Run()
    {
        double[] constants = new double[nodes[Last].Length];
        for (int stage = Last; stage >= 0; stage--)
        {
            LatticeLayer layer = problem.Lattice.Layers[stage];
            double[] floors = CheapestCosts(stage, constants);
            for (int outcome = 0; outcome < layer.Outcomes; outcome++)
            {
                if (double.IsInfinity(floors[outcome]))
                {
                    RuleOutRays(stage, outcome);
                }
            }

            if (stage > 0)
            {
                constants = [.. nodes[stage - 1].Select((_, node) => AddFirstCut(stage - 1, node, floors))];
            }
        }
    }

    /// <summary>Each column at its cheaper bound, which needs no LP and is finite in most problems.</summary>
    private double[] CheapestCosts(int stage, double[] constants)
    {
        double[] floors = new double[problem.Stages[stage].Outcomes.Length];
        for (int outcome = 0; outcome < floors.Length; outcome++)
        {
            StageData data = problem.DataOf(stage, outcome);
            floors[outcome] = data.Constant + constants[problem.Lattice.Layers[stage].NodeOf[outcome]];
            for (int column = 0; column < data.Structure.Columns; column++)
            {
                double cost = data.Cost[column];
                bool isOpenSquare = data.Square[column] > 0 && double.IsInfinity(data.Upper[column] - data.Lower[column]);
                floors[outcome] +=
                    isOpenSquare ? double.NegativeInfinity
                    : cost == 0 ? 0
                    : cost * (cost > 0 ? data.Lower[column] : data.Upper[column]);
            }
        }

        return floors;
    }

    /// <summary>Returns the initial cut's value if it is a constant, and otherwise minus infinity.</summary>
    private double AddFirstCut(int stage, int node, double[] floors)
    {
        double[] probabilities = problem.Lattice.Layers[stage + 1].Probabilities[node];
        double[] flat = new double[nodes[stage][node].Model.Structure.Outgoing.Length];
        var planes = new Plane?[floors.Length];
        for (int outcome = 0; outcome < planes.Length; outcome++)
        {
            if (probabilities[outcome] > 0)
            {
                planes[outcome] = double.IsFinite(floors[outcome])
                    ? new Plane(floors[outcome], flat)
                    : FlattestPlane(stage + 1, outcome);
            }
        }

        var initialCut = OptimalityCut.At(flat, planes, probabilities, problem.Risk);
        nodes[stage][node].AddInitialCut(initialCut);
        return initialCut.Plane.Slope.All(slope => slope == 0) ? initialCut.Plane.Intercept : double.NegativeInfinity;
    }

    /// <summary>With the incoming direction free in a unit box, the duals give a state no more worth than they must.</summary>
    private Plane FlattestPlane(int stage, int outcome)
    {
        DirectionProblem posed = Pose(stage, outcome);
        LinearProgram cone = posed.Program.Recession();
        Array.ForEach(posed.Model.Structure.Incoming, cone.ClampToUnit);
        using LpSolver solver = Solve(cone, out _);
        return Certificates.DualPlane(solver, posed.Program, posed.Model.Structure, posed.Constant);
    }

    private void RuleOutRays(int stage, int outcome)
    {
        int node = problem.Lattice.Layers[stage].NodeOf[outcome];
        int extensions = 0;
        while (FindRay(stage, outcome) is Ray ray)
        {
            Segments[] squares = nodes[stage][node].Model.Squares;
            int square = Array.FindIndex(squares, square => Math.Abs(ray.Columns[square.Column]) > Gain);
            if (square >= 0 && extensions++ < MostExtensions * squares.Length)
            {
                nodes[stage][node].ExtendTangents(square, Math.Sign(ray.Columns[squares[square].Column]));
            }
            else if (stage == Last || !(CutOff(stage, node, ray, deeply: false) || CutOff(stage, node, ray, deeply: true)))
            {
                throw new UnboundedProblemException(Trace(stage, outcome, ray));
            }
        }
    }

    private Ray? FindRay(int stage, int outcome)
    {
        DirectionProblem posed = Pose(stage, outcome);
        LinearProgram cone = posed.Program.Recession();
        for (int column = 0; column < posed.Model.Structure.Columns; column++)
        {
            cone.ClampToUnit(column);
        }

        Array.ForEach(posed.Model.Structure.Incoming, column => cone.Fix(column, 0));
        using LpSolver solver = Solve(cone, out _);
        return solver.Objective < -Gain ? Ray.Of(solver, posed.Model) : null;
    }

    /// <summary>
    /// Adds a cut that raises the cost to go along the ray, if the next stage yields one. Going deeply first makes the
    /// later stages exact along it, so that failure is a proof.
    /// </summary>
    private bool CutOff(int stage, int node, Ray ray, bool deeply)
    {
        double[] probabilities = problem.Lattice.Layers[stage + 1].Probabilities[node];
        var planes = new Plane?[probabilities.Length];
        for (int outcome = 0; outcome < planes.Length; outcome++)
        {
            if (probabilities[outcome] > 0)
            {
                DirectionStep step = Advance(stage + 1, outcome, ray.State, deeply);
                if (step.Refusal is not null)
                {
                    nodes[stage][node].AddInitialCut(step.Refusal);
                    return true;
                }

                planes[outcome] = step.Plane;
            }
        }

        double[] rates = Array.ConvertAll(planes, plane => plane is null ? 0 : plane.At(ray.State) - plane.Intercept);
        if (problem.Risk.Of(probabilities, rates) <= ray.CostToGo + (Gain / 100))
        {
            return false;
        }

        Plane mix = Plane.Mix(planes, problem.Risk.Weigh(probabilities, rates));
        nodes[stage][node].AddInitialCut(new OptimalityCut(mix, planes, Plane.Mix(planes, probabilities)));
        return true;
    }

    private DirectionStep Advance(int stage, int outcome, double[] direction, bool deeply)
    {
        int node = problem.Lattice.Layers[stage].NodeOf[outcome];
        while (true)
        {
            DirectionStep step = Advance(stage, outcome, direction);
            if (!deeply || stage == Last || step.Ray is null)
            {
                return step;
            }

            string key = string.Join(' ', [stage, node, .. step.Ray.State.Select(part => Math.Round(part, 9) + 0.0)]);
            if (!followed.Add(key) || !CutOff(stage, node, step.Ray, deeply: true))
            {
                return step;
            }
        }
    }

    private DirectionStep Advance(int stage, int outcome, double[] direction)
    {
        DirectionProblem posed = Pose(stage, outcome);
        NodeModel model = posed.Model;
        LinearProgram cone = posed.Program.Recession();
        for (int state = 0; state < direction.Length; state++)
        {
            cone.Fix(model.Structure.Incoming[state], direction[state]);
        }

        using LpSolver solver = Solve(cone, out LpStatus status);
        if (status == LpStatus.Optimal)
        {
            Plane plane = Certificates.DualPlane(solver, posed.Program, model.Structure, posed.Constant);
            return new DirectionStep(plane, Ray.Of(solver, model), Refusal: null);
        }

        solver.Load(cone.Elastic());
        solver.Solve();
        FeasibilityCut refusal = Certificates.Infeasibility(solver, posed.Program, model, model.Working, stage, outcome);
        return new DirectionStep(Plane: null, Ray: null, refusal);
    }

    /// <summary>The columns that move along a paying ray, through the best outcome of each later stage.</summary>
    private List<Witness> Trace(int stage, int outcome, Ray ray)
    {
        Structure structure = problem.SubproblemOf(stage, outcome).Structure;
        IEnumerable<int> moving = Enumerable.Range(0, structure.Columns).Where(column => Math.Abs(ray.Columns[column]) > Gain);
        List<Witness> witnesses = [.. moving.Select(column => new Witness(stage, outcome, new Slot(DataField.Cost, column)))];
        if (stage < Last && ray.State.Any(part => Math.Abs(part) > Gain))
        {
            int node = problem.Lattice.Layers[stage].NodeOf[outcome];
            double[] probabilities = problem.Lattice.Layers[stage + 1].Probabilities[node];
            int next = Enumerable
                .Range(0, probabilities.Length)
                .Where(candidate => probabilities[candidate] > 0)
                .MinBy(candidate => Advance(stage + 1, candidate, ray.State).Ray?.Cost ?? double.PositiveInfinity);
            witnesses.AddRange(Advance(stage + 1, next, ray.State).Ray is Ray onward ? Trace(stage + 1, next, onward) : []);
        }

        return witnesses;
    }

    private DirectionProblem Pose(int stage, int outcome)
    {
        NodeModel model = nodes[stage][problem.Lattice.Layers[stage].NodeOf[outcome]].Model;
        LinearProgram program = model.NewProgram();
        return new DirectionProblem(model, program, model.Write(problem.DataOf(stage, outcome), program));
    }

    private LpSolver Solve(LinearProgram cone, out LpStatus status)
    {
        LpSolver solver = LpSolver.Borrow(cancellation);
        try
        {
            solver.Load(cone);
            status = solver.Solve(mayBeInfeasible: true);
            return solver;
        }
        catch
        {
            solver.Dispose();
            throw;
        }
    }

    private sealed record DirectionProblem(NodeModel Model, LinearProgram Program, double Constant);

    /// <summary>A stage's answer to an incoming direction: a plane and the direction onward, or else a refusal.</summary>
    private sealed record DirectionStep(Plane? Plane, Ray? Ray, FeasibilityCut? Refusal);

    /// <summary>A direction in which an LP is endless, and the rates at which its costs change along it.</summary>
    private sealed record Ray(double[] Columns, double[] State, double Cost, double CostToGo)
    {
        public static Ray Of(LpSolver solver, NodeModel model)
        {
            double[] columns = solver.Values[..model.Structure.Columns].ToArray();
            double[] state = Array.ConvertAll(model.Structure.Outgoing, column => columns[column]);
            return new Ray(columns, state, solver.Objective, solver.Values[model.CostToGoColumn]);
        }
    }
}
