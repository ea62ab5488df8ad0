using System.Collections.Concurrent;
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
        return new ResponseJob(group, new ResponsePass(
            reader.Attached(ResponsePool.Read),
            reader.ReadDouble(),
            reader.Numbers<Reach>(),
            group.Scatter(ReadSingles(reader), group.NewSeries()),
            group.NewSeries(),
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
        WriteSingles(writer, group.Gather(pass.Prices));
    }

    public void WriteResult(JobWriter writer)
    {
        WriteSingles(writer, group.Gather(pass.Flows));
        writer.Rows(pass.Reach);
    }

    public void ReadResult(JobReader reader)
    {
        group.Scatter(ReadSingles(reader), pass.Flows);
        reader.Rows<Reach>().CopyTo(pass.Reach, group.First);
    }

    private static void WriteSingles(JobWriter writer, double[] values)
    {
        float[] singles = new float[values.Length];
        for (int i = 0; i < singles.Length; i++)
        {
            singles[i] = (float)values[i];
        }

        writer.Numbers<float>(singles);
    }

    private static double[] ReadSingles(JobReader reader)
    {
        float[] singles = reader.Numbers<float>();
        double[] values = new double[singles.Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = singles[i];
        }

        return values;
    }
}
