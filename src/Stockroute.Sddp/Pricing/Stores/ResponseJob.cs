using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using Stockroute.Sddp.Jobs;

namespace Stockroute.Sddp.Pricing.Stores;

/// <summary>Lends out the buffers of the tuning pass, one to a thread.</summary>
internal sealed class ResponsePool(Chain chain, int points)
{
    private readonly ConcurrentBag<StoreResponse> idle = [];

    public static ResponsePool Read(JobReader reader) => new(reader.Attached(Chain.Read), reader.ReadInt32());

    public void Write(JobWriter writer)
    {
        writer.Attach(chain, Chain.Write);
        writer.Write(points);
    }

    public StoreResponse Take() => idle.TryTake(out StoreResponse? response) ? response : new StoreResponse(chain, points);

    public void Return(StoreResponse response) => idle.Add(response);
}

/// <summary>What all jobs of one tuning pass have in common: see <see cref="StoreResponse.Respond"/>. Ranges and reach are by store.</summary>
internal sealed record ResponsePass(ResponsePool Pool, double Tilt, Reach[] Ranges, double[][][] Prices, double[][][] Flows, Reach[][] Reach);

/// <summary>Prices in, expected purchases out. The pass works in single precision, so that is all that travels.</summary>
internal sealed class ResponseJob(StoreGroup group, ResponsePass pass) : IJob
{
    public static ResponseJob Read(JobReader reader)
    {
        StoreGroup group = reader.Attached(StoreGroup.Read);

        // A store has read all its prices before it writes what it buys, so on a worker one can take the other's place.
        double[][][] series = group.NewSeries();
        return new ResponseJob(group, new ResponsePass(
            reader.Attached(ResponsePool.Read),
            reader.ReadDouble(),
            reader.Numbers<Reach>(),
            group.ReadSeries<float>(reader, series),
            series,
            Array.ConvertAll(group.Stores, store => new Reach[store.Stages.Length])));
    }

    public void Run(CancellationToken cancellation)
    {
        StoreResponse response = pass.Pool.Take();
        for (int i = 0, store = group.First; i < group.Stores.Length; i++, store++)
        {
            response.Respond(group.Stores[i], pass.Ranges[store], pass.Tilt, pass.Prices, pass.Flows, pass.Reach[store]);
        }

        pass.Pool.Return(response);
    }

    public void Write(JobWriter writer)
    {
        writer.Attach(group, StoreGroup.Write);
        writer.Attach(pass.Pool, (to, pool) => pool.Write(to));
        writer.Write(pass.Tilt);
        writer.Numbers<Reach>(group.SliceOf(pass.Ranges));
        group.WriteSeries<float>(writer, pass.Prices);
    }

    public void WriteResult(JobWriter writer)
    {
        group.WriteSeries<float>(writer, pass.Flows);
        Array.ForEach(pass.Reach, reach => writer.Write(MemoryMarshal.AsBytes(reach.AsSpan())));
    }

    public void ReadResult(JobReader reader)
    {
        group.ReadSeries<float>(reader, pass.Flows);
        foreach (Reach[] reach in group.SliceOf(pass.Reach))
        {
            reader.InPlace<Reach>(reach.Length).CopyTo(reach);
        }
    }
}
