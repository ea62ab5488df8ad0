using Stockroute.Sddp.Saving;

namespace Stockroute.Sddp.Separable;

/// <summary>A state's later cost: Cost x + Square x^2. An infinite cost keeps it at 0.</summary>
internal readonly record struct StateCost(double Cost, double Square);

/// <summary>
/// What a policy takes the future to cost after a node of the expanded lattice: a sum of functions of one variable.
/// </summary>
/// <param name="States">By outgoing state.</param>
/// <param name="Lowest">By state sum: the level at which its pieces start. Those of negative width run down from it.</param>
/// <param name="Pieces">The same number for each state sum, one sum after another.</param>
internal sealed record CostToGo(StateCost[] States, double[] Lowest, QuadraticPiece[] Pieces)
{
    public static CostToGo Read(PolicyReader reader) =>
        new(reader.Numbers<StateCost>(), reader.Numbers<double>(), reader.Numbers<QuadraticPiece>());

    /// <summary>This is part of a released format.</summary>
    public static void Write(PolicyWriter writer, CostToGo costToGo)
    {
        writer.Numbers<StateCost>(costToGo.States);
        writer.Numbers<double>(costToGo.Lowest);
        writer.Numbers<QuadraticPiece>(costToGo.Pieces);
    }
}
