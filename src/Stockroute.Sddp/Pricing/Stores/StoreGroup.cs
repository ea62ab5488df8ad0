using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Stockroute.Sddp.Jobs;

namespace Stockroute.Sddp.Pricing.Stores;

/// <summary>The stores that one job works on, and where the first stands among the problem's.</summary>
internal sealed class StoreGroup(Chain chain, Store[] stores, int first) : IShare
{
    private const int MostStores = 16;

    public Chain Chain => chain;

    public Store[] Stores => stores;

    public int First => first;

    /// <summary>All that its stores can buy. It is listed only if the group travels.</summary>
    private Purchase[] Purchases => field ??=
    [
        .. stores.SelectMany(store => store.Stages.SelectMany((data, stage) =>
            ResourcesOf(data).OfType<Resource>().Select(resource => new Purchase(stage, resource.Index, chain.Layers[stage].Outcomes)))),
    ];

    /// <summary>Of all their series together.</summary>
    private int Length => field > 0 ? field : field = Purchases.Sum(purchase => purchase.Length);

    public static StoreGroup[] Of(Chain chain, Store[] stores)
    {
        int size = Math.Clamp(stores.Length / 64, 1, MostStores);
        return [.. stores.Chunk(size).Select((some, index) => new StoreGroup(chain, some, index * size))];
    }

    public static void Write(JobWriter writer, StoreGroup group)
    {
        writer.Attach(group.Chain, Chain.Write);
        writer.List(group.Stores, store =>
        {
            writer.List(store.Stages, stage =>
            {
                writer.Numbers([stage.Inflow, stage.KeepCost, stage.KeepLimit, stage.LaterLimit]);
                writer.Rows([stage.Price, stage.Slope, stage.Least, stage.Most, stage.OweLimit, stage.OweCost]);
                writer.List(ResourcesOf(stage), resource => writer.Write(resource is not null));
            });
            writer.Write(store.Unit);
            writer.Write(store.Volume);
        });
    }

    /// <summary>The group as a problem of its own, whose only resources are those that its stores buy.</summary>
    public static StoreGroup Read(JobReader reader)
    {
        Chain chain = reader.Attached(Chain.Read);
        int[] resources = new int[chain.Layers.Length];
        return new StoreGroup(chain, reader.List(_ => new Store(reader.List(ReadStage), reader.ReadDouble(), reader.ReadDouble())), first: 0);

        StoreStage ReadStage(int stage)
        {
            double[] numbers = reader.Numbers<double>();
            double[][] series = reader.Rows<double>();
            Resource?[] bought = reader.List(_ => reader.Optional(() => new Resource(ResourceKind.Offer, 0, 0) { Index = resources[stage]++ }));
            return new StoreStage
            {
                Inflow = numbers[0],
                KeepCost = numbers[1],
                KeepLimit = numbers[2],
                LaterLimit = numbers[3],
                Price = series[0],
                Slope = series[1],
                Least = series[2],
                Most = series[3],
                OweLimit = series[4],
                OweCost = series[5],
                Now = bought[0],
                Later = bought[1],
                Removal = bought[2],
                Room = bought[3],
            };
        }
    }

    /// <summary>Empty series by stage and resource, for a group that was read.</summary>
    public double[][][] NewSeries()
    {
        int[] counts = new int[chain.Layers.Length];
        Array.ForEach(Purchases, purchase => counts[purchase.Stage]++);
        return [.. counts.Select((count, stage) => Array.ConvertAll(new int[count], _ => new double[chain.Layers[stage].Outcomes]))];
    }

    /// <summary>Writes the group's own series, out of those by stage and resource, in some precision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteSeries<T>(JobWriter writer, double[][][] series)
        where T : unmanaged, IFloatingPoint<T>
    {
        T[] buffer = ArrayPool<T>.Shared.Rent(Length);
        int at = 0;
        foreach ((int stage, int resource, int length) in Purchases)
        {
            foreach (double value in series[stage][resource].AsSpan(0, length))
            {
                buffer[at++] = T.CreateTruncating(value);
            }
        }

        writer.Write(MemoryMarshal.AsBytes(buffer.AsSpan(0, at)));
        ArrayPool<T>.Shared.Return(buffer);
    }

    /// <summary>Reads them into their places.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[][][] ReadSeries<T>(JobReader reader, double[][][] series)
        where T : unmanaged, IFloatingPoint<T>
    {
        ReadOnlySpan<T> values = reader.InPlace<T>(Length);
        int at = 0;
        foreach ((int stage, int resource, int length) in Purchases)
        {
            foreach (ref double value in series[stage][resource].AsSpan(0, length))
            {
                value = double.CreateTruncating(values[at++]);
            }
        }

        return series;
    }

    /// <summary>The group's own entries of an array by store.</summary>
    public ArraySegment<T> SliceOf<T>(T[] byStore) => new(byStore, first, stores.Length);

    private static Resource?[] ResourcesOf(StoreStage stage) => [stage.Now, stage.Later, stage.Removal, stage.Room];

    private readonly record struct Purchase(int Stage, int Resource, int Length);
}
