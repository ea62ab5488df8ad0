using Stockroute.Sddp.Problems;

namespace Stockroute.Sddp.Cuts;

/// <summary>A state that a forward pass left at a node.</summary>
internal sealed record TrialPoint(double[] State, int Node);

/// <summary>The approximations of one independent part, and the bound that they give.</summary>
internal sealed class PartTraining
{
    private PenaltyCap cap = PenaltyCap.First;

    public PartTraining(Part part)
    {
        Part = part;
        Nodes = [.. part.Problem.Stages.Select(ApproximationsOf)];

        Approximation[] ApproximationsOf(Stage stage, int index) =>
            [.. stage.Nodes.Select((_, node) => new Approximation(part.Problem, index, node))];
    }

    public Part Part { get; }

    public MultistageProblem Problem => Part.Problem;

    /// <summary>By stage and node.</summary>
    public Approximation[][] Nodes { get; }

    /// <summary>In the whole problem's money. Each iteration's bound is valid, so this is the best of them.</summary>
    public double Bound { get; private set; } = double.NegativeInfinity;

    /// <summary>A running mean of the residuals along this part's paths, in the whole problem's money.</summary>
    public double Shortfall { get; set; } = double.PositiveInfinity;

    public PartPolicy Policy => new(Part, Array.ConvertAll(Nodes, stage => Array.ConvertAll(stage, node => node.Model)), Root);

    private OptimalityCut? Root { get; set; }

    /// <summary>Once its nodes have been restored.</summary>
    public void Restore(OptimalityCut? root)
    {
        Root = root;
        Bound = root?.Plane.At(Problem.InitialState) * Part.MoneyUnit ?? Bound;
        cap = Nodes[0][0].Model.Cap;
    }

    /// <exception cref="UnboundedProblemException">A direction pays without end, even at the true penalties.</exception>
    public void AddInitialCuts(CancellationToken cancellation)
    {
        try
        {
            new InitialCuts(Problem, Nodes, cancellation).Run();
        }
        catch (UnboundedProblemException) when (cap.Affects(Problem))
        {
            RaiseCap();
            AddInitialCuts(cancellation);
        }
    }

    /// <summary>
    /// Raises the cap if a forward pass paid it knowingly: that is, paid far more than it was surprised by, or has
    /// nothing else left to learn. The cuts stay valid, since costs only rise.
    /// </summary>
    public bool ReviewPenalties(VertexDecision?[][] visits, bool isStuck)
    {
        VertexDecision?[] all = [.. visits.SelectMany(level => level)];
        double paid = all.Sum(visit => visit?.Penalty ?? 0);
        double surprise = isStuck ? 0 : all.Sum(visit => Math.Abs(visit?.Residual ?? double.PositiveInfinity));
        if (paid <= 10 * surprise)
        {
            return false;
        }

        RaiseCap();
        return true;
    }

    /// <summary>
    /// Turns the solves of a stage's outcomes at one trial point into cuts for every node before it whose outcomes
    /// were all solved, and says whether any cut was new.
    /// </summary>
    /// <exception cref="InfeasibleProblemException">The first stage has no feasible decision.</exception>
    public bool AddCuts(int stage, double[] state, Plane?[] planes, FeasibilityCut?[] refusals)
    {
        double[][] rows = Problem.Lattice.Layers[stage].Probabilities;
        bool added = false;
        for (int node = 0; node < rows.Length; node++)
        {
            double[] probabilities = rows[node];
            FeasibilityCut[] faced = [.. refusals.Where((_, outcome) => probabilities[outcome] > 0).OfType<FeasibilityCut>()];
            if (faced.MaxBy(cut => cut.Plane.At(state)) is FeasibilityCut deepest)
            {
                if (stage == 0)
                {
                    throw new InfeasibleProblemException([.. deepest.Proof().Select(Part.InWhole)]);
                }

                added |= AddIfNew(Nodes[stage - 1][node], deepest, state);
            }
            else if (!planes.Where((plane, outcome) => plane is null && probabilities[outcome] > 0).Any())
            {
                var cut = OptimalityCut.At(state, planes, probabilities, Problem.Risk);
                if (stage == 0)
                {
                    Root = cut;
                    Bound = Math.Max(Bound, cut.Plane.At(state) * Part.MoneyUnit);
                }
                else
                {
                    added |= AddIfNew(Nodes[stage - 1][node], cut, state);
                }
            }
        }

        return added;
    }

    private static bool AddIfNew(Approximation node, Cut cut, double[] state)
    {
        double height = cut.Plane.At(state);
        if (node.Height(state, cut is FeasibilityCut) >= height - (1e-11 * (1 + Math.Abs(height))))
        {
            return false;
        }

        node.Add(cut);
        return true;
    }

    private void RaiseCap()
    {
        cap = cap.Raise();
        foreach (Approximation node in Nodes.SelectMany(stage => stage))
        {
            node.Use(cap);
        }
    }
}
