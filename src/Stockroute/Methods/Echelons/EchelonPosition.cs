using Stockroute.Sddp.Solvers.Sparse;

namespace Stockroute.Methods.Echelons;

/// <summary>A window whose expected shortage costs this much a unit.</summary>
internal readonly record struct ValuedWindow(Window Window, double ShortageCost);

/// <summary>A sum of a period's closing states, and what gives it a worth beyond the plan's duals.</summary>
internal sealed record EchelonPosition(SparseEntry[] States)
{
    /// <summary>Its expected level in the plan.</summary>
    public double Planned { get; set; }

    /// <summary>Those whose supply it is.</summary>
    public List<ValuedWindow> Windows { get; } = [];

    public Target? Target { get; set; }
}
