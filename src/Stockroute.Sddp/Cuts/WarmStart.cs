using Stockroute.Sddp.Saving;
using Stockroute.Sddp.Solvers.Highs;

namespace Stockroute.Sddp.Cuts;

/// <summary>A basis in terms that outlive changes to the tangents and cuts.</summary>
/// <param name="Columns">The subproblem's own columns, then the cost to go.</param>
/// <param name="Rows">The subproblem's own rows, then one for each square.</param>
/// <param name="Squares">For each square.</param>
/// <param name="Binding">The cuts whose rows were not basic.</param>
internal sealed record WarmStart(BasisStatus[] Columns, BasisStatus[] Rows, SquareBasis[] Squares, Cut[] Binding)
{
    public static WarmStart Read(PolicyReader reader, Func<Cut[]> readCuts) =>
        new(
            reader.Numbers<BasisStatus>(),
            reader.Numbers<BasisStatus>(),
            reader.List(_ => new SquareBasis(reader.ReadDouble(), reader.ReadBoolean())),
            readCuts()
        );

    /// <summary>This is part of a released format.</summary>
    public void Write(PolicyWriter writer, Action<Cut[]> writeCuts)
    {
        writer.Numbers<BasisStatus>(Columns);
        writer.Numbers<BasisStatus>(Rows);
        writer.List(Squares, square =>
        {
            writer.Write(square.Value);
            writer.Write(square.HasBasicSegment);
        });
        writeCuts(Binding);
    }
}

internal readonly record struct SquareBasis(double Value, bool HasBasicSegment);
