using System.Numerics;
using System.Runtime.CompilerServices;

namespace Stockroute.Methods.Lagrangian.Stores;

/// <summary>
/// A smooth choice among a resource's routes. Duals and flows are one stage's series by resource. Shares are by route:
/// the share that goes to the routes before it, and where that share is held.
/// </summary>
internal static class Routing
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> CostOf(double[] cost, Use[] uses, double[][] duals, int at)
    {
        var total = new Vector<double>(cost, at);
        foreach (Use use in uses)
        {
            total += new Vector<double>(use.Amount, at) * new Vector<double>(duals[use.Resource.Index], at);
        }

        return total;
    }

    /// <summary>A balance's dual, given its cheapest route. Where none is open, the discount is from its guess.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Discounted(Resource resource, Vector<double> cheapest, double[]? discount, int at)
    {
        if (discount is null)
        {
            return cheapest;
        }

        Vector<long> isOpen = Vector.LessThan(cheapest, new Vector<double>(Closed(resource)));
        return Vector.ConditionalSelect(isOpen, cheapest, new Vector<double>(resource.Guess)) - new Vector<double>(discount, at);
    }

    /// <summary>A route that costs more than this is closed, or comes from somewhere that is.</summary>
    public static double Closed(Resource resource) => 0.25 * Resource.Prohibitive * resource.Unit;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddFlow(Use[] uses, Vector<double> amount, double[][] flows, int at)
    {
        foreach (Use use in uses)
        {
            double[] flow = flows[use.Resource.Index];
            (new Vector<double>(flow, at) + (amount * new Vector<double>(use.Amount, at))).CopyTo(flow, at);
        }
    }

    /// <summary>Writes the resource's dual and its shares. For softness, see <see cref="SmoothStage.RouteSoftness"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SetDuals(
        Resource resource,
        double softness,
        double[]? discount,
        double[][] duals,
        double[][] heldShares,
        double[][] shares
    )
    {
        List<Route> routes = resource.Routes;
        double[] own = duals[resource.Index];
        var prohibitive = new Vector<double>(Resource.Prohibitive * resource.Unit);
        softness *= resource.Unit;
        for (int at = 0; at < own.Length; at += Vector<double>.Count)
        {
            Vector<double> cheapest =
                routes.Count == 0
                    ? prohibitive
                    : Vector.MinNative(CostOf(routes[0].Cost, routes[0].Uses, duals, at), prohibitive);
            for (int route = 1; route < routes.Count; route++)
            {
                Vector<double> cost = Vector.MinNative(CostOf(routes[route].Cost, routes[route].Uses, duals, at), prohibitive);
                var held = new Vector<double>(heldShares[route], at);
                Vector<double> wanted = held + ((cost - cheapest) * (1 / softness));
                Vector<double> share = Vector.ClampNative(wanted, Vector<double>.Zero, Vector<double>.One);
                share.CopyTo(shares[route], at);
                cheapest = cost + (share * (cheapest - cost)) + (0.5 * softness * (share - held) * (share - held));
            }

            Discounted(resource, cheapest, discount, at).CopyTo(own, at);
        }
    }

    /// <summary>Adds the resource's flow to those of what its routes use.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void FlowUp(Resource resource, double[][] flows, double[][] shares)
    {
        List<Route> routes = resource.Routes;
        double[] own = flows[resource.Index];
        var closed = new Vector<double>(Closed(resource));
        for (int at = 0; at < own.Length; at += Vector<double>.Count)
        {
            var left = new Vector<double>(own, at);
            for (int route = routes.Count - 1; route >= 0; route--)
            {
                Vector<double> earlier = route == 0 ? Vector<double>.Zero : left * new Vector<double>(shares[route], at);
                Vector<long> isOpen = Vector.LessThan(new Vector<double>(routes[route].Cost, at), closed);
                AddFlow(routes[route].Uses, Vector.ConditionalSelect(isOpen, left - earlier, Vector<double>.Zero), flows, at);
                left = earlier;
            }
        }
    }
}
