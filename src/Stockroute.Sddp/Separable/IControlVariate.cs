using Stockroute.Sddp.Evaluation;

namespace Stockroute.Sddp.Separable;

/// <summary>A way into a stage: the expanded lattice's node before it, one of that lattice's outcomes, and the state.</summary>
internal readonly record struct Arrival(int Node, int Outcome, double[] State);

/// <summary>Measures <see cref="Rollout.ControlVariates"/>, whose mean is exactly 0.</summary>
internal interface IControlVariate
{
    double[] ControlVariate(int stage, Arrival[] arrivals);
}
