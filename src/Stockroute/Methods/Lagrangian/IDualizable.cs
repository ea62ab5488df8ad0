using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Separable;

namespace Stockroute.Methods.Lagrangian;

/// <summary>A multistage problem that knows how it falls apart once its linking constraints are dualized.</summary>
internal interface IDualizable : IStages
{
    RiskMeasure Risk { get; }

    /// <summary>The same resources, routes, links and stores in the same order, whatever the expanded lattice.</summary>
    DualizedProblem Dualize(ExpandedLattice expanded, Workers workers);
}
