using Stockroute.Model;
using Stockroute.Sddp.Evaluation;

namespace Stockroute.Policies;

/// <summary>A rule for every decision of a case, and how far training had come when it was made.</summary>
/// <param name="Model">The case that it decides for.</param>
/// <param name="Decider">In the engine's terms.</param>
/// <param name="CostBound">Minus the bound on profit; minus infinity if there is none.</param>
/// <param name="Iterations">Over all the runs that made it.</param>
/// <param name="SavedDuals">Where the tuning of duals stood, for a later run to start from; empty if none were tuned.</param>
internal sealed record Policy(CaseModel Model, IGeneralPolicy Decider, double CostBound, int Iterations, byte[] SavedDuals)
{
    /// <summary>With the model that its decider really decides.</summary>
    public Policy OnStages => this with { Model = Model.Stages };
}
