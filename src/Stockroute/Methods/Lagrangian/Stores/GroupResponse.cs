using System.Collections.Concurrent;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Separable;

namespace Stockroute.Methods.Lagrangian.Stores;

/// <summary>
/// One thread's buffers for the tuning pass. It sets the duals of a store's offers, lets the store respond, and sends its
/// purchases up the routes, so that only one store's offers ever have series.
/// </summary>
internal sealed class GroupResponse(ExpandedLattice expanded, int points)
{
    private readonly StoreResponse response = new(expanded, points);

    /// <summary>By stage and slot.</summary>
    private readonly StageBuffers[][] slots = Array.ConvertAll(expanded.Layers, layer =>
        Array.ConvertAll(new int[StoreStage.Slots], _ => new StageBuffers(layer.Length))
    );

    /// <summary>By stage and resource. They point to a job's series and to the slots'.</summary>
    private readonly double[][][] duals = Array.ConvertAll(expanded.Layers, _ => Array.Empty<double[]>());
    private readonly double[][][] flows = Array.ConvertAll(expanded.Layers, _ => Array.Empty<double[]>());

    /// <summary>Duals and sums are by stage and source, and the levels visited are by the group's store.</summary>
    public void Respond(GroupRound round, double[][][] sourceDuals, double[][][] sums, LevelRange[][] visited)
    {
        StoreGroup group = round.Group;
        for (int stage = 0; stage < slots.Length; stage++)
        {
            int width = group.Sources[stage] + group.Offers[stage].Length;
            if (duals[stage].Length < width)
            {
                duals[stage] = new double[width][];
                flows[stage] = new double[width][];
            }

            sourceDuals[stage].CopyTo(duals[stage], 0);
            sums[stage].CopyTo(flows[stage], 0);
            Array.ForEach(sums[stage], Array.Clear);
        }

        for (int i = 0; i < group.Stores.Length; i++)
        {
            ValueOffers(group.Stores[i], round);
            response.Respond(group.Stores[i], round.Ranges[i], round.Tilt, duals, flows, visited[i]);
            SendUp(group.Stores[i]);
        }
    }

    private void ValueOffers(Store store, GroupRound round)
    {
        for (int stage = 0; stage < slots.Length; stage++)
        {
            for (int index = 0; index < StoreStage.Slots; index++)
            {
                if (store.Stages[stage].Offer(index) is Resource offer)
                {
                    StageBuffers slot = slots[stage][index];
                    duals[stage][offer.Index] = slot.Duals;
                    flows[stage][offer.Index] = slot.Flow;
                    double[][] held = round.HeldShares[stage][offer.Index - round.Group.Sources[stage]];
                    Routing.SetDuals(offer, round.Softness, discount: null, duals[stage], held, slot.Shares(offer));
                }
            }
        }
    }

    private void SendUp(Store store)
    {
        for (int stage = 0; stage < slots.Length; stage++)
        {
            for (int index = 0; index < StoreStage.Slots; index++)
            {
                if (store.Stages[stage].Offer(index) is Resource offer)
                {
                    Routing.FlowUp(offer, flows[stage], slots[stage][index].Shares(offer));
                }
            }
        }
    }

    private sealed class StageBuffers(int length)
    {
        private double[][] shares = [];

        public double[] Duals { get; } = new double[length];

        public double[] Flow { get; } = new double[length];

        public double[][] Shares(Resource offer) => shares.Length >= offer.Routes.Count ? shares : Grow(offer.Routes.Count);

        private double[][] Grow(int routes) => shares = Array.ConvertAll(new int[routes], _ => new double[Duals.Length]);
    }
}

/// <summary>Lends out those buffers.</summary>
internal sealed class ResponsePool(ExpandedLattice expanded, int points)
{
    private readonly ConcurrentBag<GroupResponse> idle = [];

    public static ResponsePool Read(JobReader reader) => new(reader.Attached(ExpandedLattice.Read), reader.ReadInt32());

    public void Write(JobWriter writer)
    {
        writer.Attach(expanded, ExpandedLattice.Write);
        writer.Write(points);
    }

    public GroupResponse Take() => idle.TryTake(out GroupResponse? response) ? response : new GroupResponse(expanded, points);

    public void Return(GroupResponse response) => idle.Add(response);
}
