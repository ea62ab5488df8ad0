using Stockroute.Sddp.Highs;

namespace Stockroute.Sddp.Cuts;

/// <summary>A basis in terms that outlive changes to the tangents and cuts.</summary>
/// <param name="Columns">The subproblem's own columns, then the cost to go.</param>
/// <param name="Rows">The subproblem's own rows, then one for each square.</param>
/// <param name="Squares">For each square.</param>
/// <param name="Binding">The cuts whose rows were not basic.</param>
internal sealed record WarmStart(BasisStatus[] Columns, BasisStatus[] Rows, SquareSeat[] Squares, Cut[] Binding);

internal readonly record struct SquareSeat(double Value, bool HasBasicSegment);
