using Stockroute.Sddp.Sparse;

namespace Stockroute.Echelons;

/// <summary>A window whose expected shortage costs this much a unit.</summary>
internal readonly record struct PricedWindow(Window Window, double ShortageCost);

/// <summary>A sum of a period's closing states, and what gives it a worth beyond the plan's duals.</summary>
internal sealed record EchelonPosition(Term[] States)
{
    /// <summary>Its expected level in the plan.</summary>
    public double Planned { get; set; }

    /// <summary>Those whose supply it is.</summary>
    public List<PricedWindow> Windows { get; } = [];

    public Target? Target { get; set; }
}
