using System.Collections.Concurrent;
using Stockroute.Sddp.Jobs;

namespace Stockroute.Sddp.Pricing.Stores;

/// <summary>
/// One thread's buffers for the tuning pass. It prices a store's offers, lets the store respond, and sends its purchases
/// up the routes, so that only one store's offers ever have series.
/// </summary>
internal sealed class GroupResponse(Chain chain, int points)
{
    private readonly StoreResponse response = new(chain, points);

    /// <summary>By stage and slot.</summary>
    private readonly Slot[][] slots = Array.ConvertAll(chain.Layers, layer => Array.ConvertAll(new int[StoreStage.Slots], _ => new Slot(layer.Length)));

    /// <summary>By stage and resource. They point to a job's series and to the slots'.</summary>
    private readonly double[][][] prices = Array.ConvertAll(chain.Layers, _ => Array.Empty<double[]>());
    private readonly double[][][] flows = Array.ConvertAll(chain.Layers, _ => Array.Empty<double[]>());

    /// <summary>Prices and sums are by stage and source, and reach is by the group's store.</summary>
    public void Respond(GroupRound round, double[][][] sourcePrices, double[][][] sums, Reach[][] reach)
    {
        StoreGroup group = round.Group;
        for (int stage = 0; stage < slots.Length; stage++)
        {
            int width = group.Sources[stage] + group.Offers[stage].Length;
            if (prices[stage].Length < width)
            {
                prices[stage] = new double[width][];
                flows[stage] = new double[width][];
            }

            sourcePrices[stage].CopyTo(prices[stage], 0);
            sums[stage].CopyTo(flows[stage], 0);
            Array.ForEach(sums[stage], Array.Clear);
        }

        for (int i = 0; i < group.Stores.Length; i++)
        {
            PriceOffers(group.Stores[i], round);
            response.Respond(group.Stores[i], round.Ranges[i], round.Tilt, prices, flows, reach[i]);
            SendUp(group.Stores[i]);
        }
    }

    private void PriceOffers(Store store, GroupRound round)
    {
        for (int stage = 0; stage < slots.Length; stage++)
        {
            for (int index = 0; index < StoreStage.Slots; index++)
            {
                if (store.Stages[stage].Offer(index) is Resource offer)
                {
                    Slot slot = slots[stage][index];
                    prices[stage][offer.Index] = slot.Price;
                    flows[stage][offer.Index] = slot.Flow;
                    Routing.Price(offer, round.Softness, discount: null, prices[stage], round.HeldShares[stage][offer.Index - round.Group.Sources[stage]], slot.Shares(offer));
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

    private sealed class Slot(int length)
    {
        private double[][] shares = [];

        public double[] Price { get; } = new double[length];

        public double[] Flow { get; } = new double[length];

        public double[][] Shares(Resource offer) => shares.Length >= offer.Routes.Count ? shares : Grow(offer.Routes.Count);

        private double[][] Grow(int routes) => shares = Array.ConvertAll(new int[routes], _ => new double[Price.Length]);
    }
}

/// <summary>Lends out those buffers.</summary>
internal sealed class ResponsePool(Chain chain, int points)
{
    private readonly ConcurrentBag<GroupResponse> idle = [];

    public static ResponsePool Read(JobReader reader) => new(reader.Attached(Chain.Read), reader.ReadInt32());

    public void Write(JobWriter writer)
    {
        writer.Attach(chain, Chain.Write);
        writer.Write(points);
    }

    public GroupResponse Take() => idle.TryTake(out GroupResponse? response) ? response : new GroupResponse(chain, points);

    public void Return(GroupResponse response) => idle.Add(response);
}
