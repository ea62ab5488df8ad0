namespace Stockroute.Methods.Echelons;

/// <summary>A unit at a point holds this amount of an echelon's root, which took this many periods to get there.</summary>
internal readonly record struct EchelonMember(int Point, int Delay, double Amount);

/// <summary>A product at a site, and all that it becomes on the main routes from there.</summary>
/// <param name="Root">The point; -1 for all the plants of a product together.</param>
/// <param name="Members">In the order of their points.</param>
/// <param name="Leads">Of each way into the root, the main one first. An order adds a period.</param>
/// <param name="Tier">The most points with a target that lie after the root on a way to a customer.</param>
/// <param name="KeepsStock">Whether the root does.</param>
/// <param name="UsesOrders">Whether the root does.</param>
internal sealed record Echelon(int Root, EchelonMember[] Members, int[] Leads, int Tier, bool KeepsStock, bool UsesOrders)
{
    public int Depth { get; } = Members.Max(member => member.Delay);

    /// <summary>Goods that take time to reach a point are ordered up to a level, even if they only pass through it.</summary>
    public bool HasTarget => KeepsStock || (Root >= 0 && Leads[0] > 0);
}
