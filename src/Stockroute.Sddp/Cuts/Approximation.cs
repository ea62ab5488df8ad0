using Stockroute.Sddp.Problems;

namespace Stockroute.Sddp.Cuts;

/// <summary>
/// What training has learnt about one node: its cuts, tangents and last basis. Cut selection keeps the LP to the cuts
/// that were binding lately, and the pool behind them to a fixed amount of memory.
/// </summary>
internal sealed class Approximation
{
    private const int MostPooledCuts = 20_000;
    private const long MostPooledNumbers = 4_000_000;

    private readonly Subproblem subproblem;
    private readonly bool isLast;
    private readonly List<Cut> initialCuts = [];
    private readonly List<Cut> cuts = [];
    private readonly Dictionary<Cut, long> lastUsed = [];
    private long clock;
    private PenaltyCap cap = PenaltyCap.First;
    private WarmStart? start;
    private NodeModel? model;

    public Approximation(MultistageProblem problem, int stage, int node)
    {
        subproblem = problem.Stages[stage].Nodes[node];
        isLast = stage == problem.Stages.Length - 1;
        int[] nodeOf = problem.Lattice.Layers[stage].NodeOf;
        Squares = FindSquares(subproblem, problem.Stages[stage].Outcomes.Where((_, outcome) => nodeOf[outcome] == node));
    }

    public Tangents[] Squares { get; }

    public NodeModel Model => model ??= Build(SelectWorking());

    private int MostWorkingCuts => 30 + (4 * subproblem.Structure.Outgoing.Length);

    /// <summary>Initial cuts keep the LP bounded, so they are never dropped.</summary>
    public void AddInitialCut(Cut cut)
    {
        initialCuts.Add(cut);
        model = null;
    }

    public void Add(Cut cut)
    {
        cuts.Add(cut);
        lastUsed[cut] = ++clock;
        model = null;
        long numbers = (cut.Plane.Slope.Length + 8L) * (cut is OptimalityCut mix ? mix.ByOutcome.Length + 1 : 1);
        long room = Math.Clamp(MostPooledNumbers / numbers, 100, MostPooledCuts);
        if (cuts.Count > room)
        {
            // Feasibility cuts stay: without one, the policy would return to a state that it knows to be infeasible.
            foreach (Cut idle in cuts.OfType<OptimalityCut>().OrderBy(old => lastUsed[old]).Take(cuts.Count / 10).ToList())
            {
                lastUsed.Remove(idle);
            }

            cuts.RemoveAll(old => !lastUsed.ContainsKey(old));
        }
    }

    /// <summary>The highest of the feasibility cuts, or of the optimality cuts, at a state.</summary>
    public double Height(double[] state, bool ofFeasibility)
    {
        double height = double.NegativeInfinity;
        foreach (Cut cut in initialCuts.Concat(cuts))
        {
            height = cut is FeasibilityCut == ofFeasibility ? Math.Max(height, cut.Plane.At(state)) : height;
        }

        return height;
    }

    /// <summary>Takes in what some solves found, and says whether it added a tangent.</summary>
    public bool Learn(NodeUpdate update, double tolerance, int iteration)
    {
        foreach (Cut cut in update.Binding)
        {
            if (lastUsed.ContainsKey(cut))
            {
                lastUsed[cut] = ++clock;
            }
        }

        bool refined = false;
        for (int i = 0; i < update.Candidates.Count; i++)
        {
            refined |= Squares[i % Squares.Length].Refine(update.Candidates[i], tolerance, iteration);
        }

        start = update.Basis ?? start;
        model = null;
        return refined;
    }

    public void ExtendTangents(int square, int direction)
    {
        Squares[square].Extend(direction);
        model = null;
    }

    public void Use(PenaltyCap raised)
    {
        cap = raised;
        model = null;
    }

    /// <summary>Takes up a saved model, which stays exactly as it was until something new is learnt.</summary>
    public void Restore(PenaltyCap savedCap, Cut[] pool, int initialCount, Cut[] working, WarmStart? savedStart)
    {
        cap = savedCap;
        start = savedStart;
        initialCuts.AddRange(pool[..initialCount]);
        cuts.AddRange(pool[initialCount..]);
        foreach (Cut cut in cuts.Concat(working.Except(initialCuts).Reverse()))
        {
            lastUsed[cut] = ++clock;
        }

        model = Build(working);
    }

    private static Tangents[] FindSquares(Subproblem subproblem, IEnumerable<double[]> outcomes)
    {
        StageData? widest = null;
        foreach (double[] outcome in outcomes)
        {
            widest ??= subproblem.Realize(outcome);
            for (int i = 0; i < outcome.Length; i++)
            {
                ref double known = ref widest[subproblem.Random[i]];
                known = subproblem.Random[i].Field == DataField.Lower ? Math.Min(known, outcome[i]) : Math.Max(known, outcome[i]);
            }
        }

        IEnumerable<int> squared = Enumerable.Range(0, subproblem.Structure.Columns).Where(column => widest!.Square[column] > 0);
        return [.. squared.Select(column => Tangents.For(widest!, column))];
    }

    private NodeModel Build(Cut[] working) =>
        new(subproblem, cap, Squares, [.. initialCuts, .. cuts], working, start, isLast) { InitialCuts = initialCuts.Count };

    private Cut[] SelectWorking()
    {
        IEnumerable<Cut> recent = cuts.OrderByDescending(cut => lastUsed[cut]).Take(MostWorkingCuts);
        return [.. initialCuts.Concat(start?.Binding.Where(lastUsed.ContainsKey) ?? []).Concat(recent).Distinct()];
    }
}

/// <summary>What a run of solves found out about its own node.</summary>
internal sealed class NodeUpdate
{
    public List<Cut> Binding { get; } = [];

    /// <summary>For each solve, one candidate for each square.</summary>
    public List<TangentCandidate> Candidates { get; } = [];

    public WarmStart? Basis { get; set; }
}
