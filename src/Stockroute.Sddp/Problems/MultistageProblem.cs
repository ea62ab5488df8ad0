namespace Stockroute.Sddp.Problems;

/// <summary>Minimise the nested risk measure of the stages' costs, deciding at each stage after its outcome is known.</summary>
internal sealed record MultistageProblem(Lattice Lattice, Stage[] Stages, double[] InitialState, RiskMeasure Risk)
{
    public Subproblem SubproblemOf(int stage, int outcome) => Stages[stage].Nodes[Lattice.Layers[stage].NodeOf[outcome]];

    public StageData DataOf(int stage, int outcome) => SubproblemOf(stage, outcome).Realize(Stages[stage].Outcomes[outcome]);
}
