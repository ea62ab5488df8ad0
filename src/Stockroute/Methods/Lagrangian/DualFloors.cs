using Stockroute.Methods.Lagrangian.Stores;

namespace Stockroute.Methods.Lagrangian;

/// <summary>
/// A store that may buy without limit must never be offered a unit for less than the last of an endless stock is worth
/// to it, or the relaxation is unbounded. Tuning sees only a finite grid, so this lifts the duals that it set too low.
/// </summary>
internal sealed class DualFloors(DualizedProblem problem, double[][][] duals)
{
    /// <summary>In a resource's unit: how far above a floor a dual is put, to be clear of rounding.</summary>
    private const double Margin = 1e-9;

    private bool moved;

    /// <summary>Says whether it moved any dual.</summary>
    public bool Lift()
    {
        moved = false;
        foreach (Store store in problem.Stores)
        {
            double endless = 0;
            for (int stage = store.Stages.Length - 1; stage >= 0; stage--)
            {
                StoreStage data = store.Stages[stage];
                LiftOffer(stage, double.IsInfinity(data.LaterLimit) ? data.Later : null, endless);
                double removal = data.Removal is null ? store.Prohibitive : duals[stage][data.Removal.Index].Min();
                endless = Math.Max(-removal, double.IsInfinity(data.KeepLimit) ? endless - data.KeepCost : -store.Prohibitive);
                LiftOffer(stage, data.Now, endless);
            }
        }

        return moved;
    }

    private void LiftOffer(int stage, Resource? offer, double floor)
    {
        for (int outcome = 0; offer is not null && outcome < problem.Expanded.Layers[stage].Outcomes; outcome++)
        {
            if (duals[stage][offer.Index][outcome] < floor + (0.5 * Margin * offer.Unit))
            {
                Lift(stage, offer, outcome, floor + (Margin * offer.Unit));
            }
        }
    }

    /// <summary>A resource costs no more than its routes, so what each of them draws on is lifted too.</summary>
    private void Lift(int stage, Resource resource, int outcome, double floor)
    {
        double DualOf(Resource some) => duals[stage][some.Index][outcome];
        if (resource.IsTuned)
        {
            duals[stage][resource.Index][outcome] = floor;
            moved = true;
        }

        foreach (Route route in resource.Routes)
        {
            double lack = floor - route.Cost[outcome] - route.Uses.Sum(use => use.Amount[outcome] * DualOf(use.Resource));
            int source = Array.FindIndex(route.Uses, use => use.Resource.Kind == ResourceKind.Balance && use.Amount[outcome] > 0);
            if (lack > 0 && source >= 0)
            {
                Use use = route.Uses[source];
                Lift(stage, use.Resource, outcome, DualOf(use.Resource) + (lack / use.Amount[outcome]));
            }
        }
    }
}
