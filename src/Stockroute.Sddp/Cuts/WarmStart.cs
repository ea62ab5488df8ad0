using Stockroute.Sddp.Highs;
using Stockroute.Sddp.Saving;

namespace Stockroute.Sddp.Cuts;

/// <summary>A basis in terms that outlive changes to the tangents and cuts.</summary>
/// <param name="Columns">The subproblem's own columns, then the cost to go.</param>
/// <param name="Rows">The subproblem's own rows, then one for each square.</param>
/// <param name="Squares">For each square.</param>
/// <param name="Binding">The cuts whose rows were not basic.</param>
internal sealed record WarmStart(BasisStatus[] Columns, BasisStatus[] Rows, SquareSeat[] Squares, Cut[] Binding)
{
    public static WarmStart Read(PolicyReader reader, Func<Cut[]> readCuts) => new(
        reader.Numbers<BasisStatus>(),
        reader.Numbers<BasisStatus>(),
        reader.List(_ => new SquareSeat(reader.ReadDouble(), reader.ReadBoolean())),
        readCuts());

    /// <summary>This is part of a released format.</summary>
    public void Write(PolicyWriter writer, Action<Cut[]> writeCuts)
    {
        writer.Numbers<BasisStatus>(Columns);
        writer.Numbers<BasisStatus>(Rows);
        writer.List(Squares, seat =>
        {
            writer.Write(seat.Value);
            writer.Write(seat.HasBasicSegment);
        });
        writeCuts(Binding);
    }
}

internal readonly record struct SquareSeat(double Value, bool HasBasicSegment);
