using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Separable;

namespace Stockroute.Methods.Lagrangian.Stores;

/// <summary>
/// The stores that one job works on, as a small problem of their own. In each stage its resources are numbered afresh:
/// first the sources, which its offers' routes use, and then the offers, in the order of the stores.
/// </summary>
/// <param name="Expanded">The problem's.</param>
/// <param name="Stores">Copies, which also lie close together in memory.</param>
/// <param name="Sources">How many there are, by stage.</param>
internal sealed record StoreGroup(ExpandedLattice Expanded, Store[] Stores, int[] Sources) : IShare
{
    /// <summary>By stage.</summary>
    public Resource[][] Offers { get; } = [.. Sources.Select((_, stage) => OffersOf(Stores, stage))];

    public static Resource[] OffersOf(Store[] stores, int stage)
    {
        var offers = new List<Resource>(stores.Length);
        foreach (Store store in stores)
        {
            for (int slot = 0; slot < StoreStage.Slots; slot++)
            {
                if (store.Stages[stage].Offer(slot) is Resource offer)
                {
                    offers.Add(offer);
                }
            }
        }

        return [.. offers];
    }
}

/// <summary>A group, and what its stores, sources and offers are in the whole problem. The latter two are by stage.</summary>
internal sealed record PlacedGroup(StoreGroup Group, int[] Stores, int[][] Sources, Resource[][] Offers)
{
    private const int MostStores = 32;

    /// <summary>The stores of a group draw on the same few sources, so that few duals go in and few sums come out.</summary>
    public static PlacedGroup[] Divide(ExpandedLattice expanded, Store[] stores, Workers workers)
    {
        // Later resources are more particular to a product than the limits, which come first.
        int[][] keys = Array.ConvertAll(stores, store => SourcesOf(StoreGroup.OffersOf([store], (store.Stages.Length - 1) / 2)));
        IEnumerable<int> ordered = Enumerable
            .Range(0, stores.Length)
            .OrderBy(store => keys[store].LastOrDefault())
            .ThenBy(store => keys[store].SkipLast(1).LastOrDefault());
        int[][] chunks = [.. ordered.Chunk(Math.Clamp(stores.Length / 64, 1, MostStores))];
        return workers.Map(chunks, positions => Of(expanded, Array.ConvertAll(positions, store => stores[store]), positions));
    }

    /// <summary>Its stores' entries of an array by store.</summary>
    public T[] Pick<T>(T[] byStore) => Array.ConvertAll(Stores, store => byStore[store]);

    private static PlacedGroup Of(ExpandedLattice expanded, Store[] stores, int[] positions)
    {
        Resource[][] offers = [.. expanded.Layers.Select((_, stage) => StoreGroup.OffersOf(stores, stage))];
        int[][] sources = Array.ConvertAll(offers, SourcesOf);
        var numbering = new Numbering(Array.ConvertAll(sources, some => some.Length));
        Store[] copies = Array.ConvertAll(stores, store => store with { Stages = [.. store.Stages.Select(CopyStage)] });
        return new PlacedGroup(new StoreGroup(expanded, copies, numbering.Sources), positions, sources, offers);

        StoreStage CopyStage(StoreStage data, int stage) =>
            data with
            {
                Now = CopyOffer(data.Now, stage),
                Later = CopyOffer(data.Later, stage),
                Removal = CopyOffer(data.Removal, stage),
                Room = CopyOffer(data.Room, stage),
            };

        Resource? CopyOffer(Resource? offer, int stage) =>
            offer is null ? null : numbering.Offer(stage, offer.Unit, offer.Routes.ConvertAll(route => CopyRoute(route, stage)));

        Route CopyRoute(Route route, int stage) => new(route.Cost, Array.ConvertAll(route.Uses, use => CopyUse(use, stage)));

        Use CopyUse(Use use, int stage) =>
            new(numbering.Source(Array.BinarySearch(sources[stage], use.Resource.Index)), use.Amount);
    }

    private static int[] SourcesOf(Resource[] offers)
    {
        IEnumerable<Use> uses = offers.SelectMany(offer => offer.Routes).SelectMany(route => route.Uses);
        return [.. uses.Select(use => use.Resource.Index).Distinct().Order()];
    }
}

/// <summary>Makes a group's resources, given how many sources each stage has.</summary>
internal sealed class Numbering(int[] sources)
{
    private readonly int[] next = [.. sources];
    private readonly Resource[] standIns =
    [
        .. Enumerable.Range(0, sources.Max()).Select(index => new Resource(ResourceKind.Balance, 0, 0) { Index = index }),
    ];

    public int[] Sources => sources;

    public Resource Source(int index) => standIns[index];

    public Resource Offer(int stage, double unit, IEnumerable<Route> routes)
    {
        var offer = new Resource(ResourceKind.Offer, unit, 0) { Index = next[stage]++ };
        offer.Routes.AddRange(routes);
        return offer;
    }
}
