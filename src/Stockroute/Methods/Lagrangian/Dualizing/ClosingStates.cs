using Stockroute.Methods.Lagrangian.Stores;
using Stockroute.Model;

namespace Stockroute.Methods.Lagrangian.Dualizing;

/// <summary>Finds the store and the claims that value each state that a period leaves.</summary>
internal sealed class ClosingStates(StoreSelection selection, PeriodResources[] periodResources, ResourceRegistry registry)
{
    public StateWorth WorthOf(int period, Position position)
    {
        (PositionKind kind, int site, int product, int due) = position;
        StateClaim Claim(ResourceName name, int at, double amount) =>
            new(registry.At(period, at, new ResourceKey(name, site, product)), amount);
        int store = selection.StoreAt(site, product);
        if (store < 0)
        {
            ResourceName name =
                kind == PositionKind.Goods ? ResourceName.Goods
                : kind == PositionKind.Order ? ResourceName.Delivery
                : ResourceName.Demand;
            return new StateWorth(-1, 0, [Claim(name, due, -1)], IsPlanned: true);
        }

        if (kind == PositionKind.Backlog)
        {
            return new StateWorth(store, -1, [Claim(ResourceName.OwedPrice, due, -1)]);
        }

        int arrival = kind == PositionKind.Order ? due + selection.OrderLead(site, product) : due;
        StateClaim[] sending = kind == PositionKind.Order ? [Claim(ResourceName.Delivery, due, 1)] : [];
        if (arrival >= periodResources.Length)
        {
            return new StateWorth(-1, 0, sending);
        }

        if (arrival == period + 1)
        {
            return new StateWorth(store, 1, sending);
        }

        // A store with a faster source as well need not cover the whole delay from what is on its way.
        StateClaim[] claims = [Claim(ResourceName.Pipeline, arrival - 1, -1), .. sending];
        return periodResources[(period + 1)..arrival].Any(resources => HasFasterSource(resources, site, product))
            ? new StateWorth(-1, 0, claims, IsPlanned: true)
            : new StateWorth(store, 1, claims, Delay: arrival - period - 1);
    }

    private static bool HasFasterSource(PeriodResources resources, int site, int product)
    {
        Resource? Named(ResourceName name) => resources.Named.GetValueOrDefault(new ResourceKey(name, site, product));
        return Named(ResourceName.Later)?.Routes.Count > (Named(ResourceName.Pipeline) is null ? 0 : 1)
            || Named(ResourceName.Now)?.Routes.Any(route => route.Uses.Length > 0) == true;
    }
}
