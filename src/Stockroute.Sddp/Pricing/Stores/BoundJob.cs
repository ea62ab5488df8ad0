using Stockroute.Sddp.Jobs;

namespace Stockroute.Sddp.Pricing.Stores;

/// <summary>Prices in, value curves out: see <see cref="StoreBound.Solve"/>. Reach and curves are by store.</summary>
internal sealed class BoundJob(StoreGroup group, int points, double[][][] prices, Reach[][] reach, ValueCurve[][]?[] curves) : IJob
{
    public static BoundJob Read(JobReader reader)
    {
        StoreGroup group = reader.Attached(StoreGroup.Read);
        return new BoundJob(
            group, reader.ReadInt32(), group.ReadSeries<double>(reader, group.NewSeries()), reader.Rows<Reach>(), new ValueCurve[group.Stores.Length][][]);
    }

    public void Run(CancellationToken cancellation)
    {
        var bound = new StoreBound(group.Chain, points);
        for (int i = 0; i < group.Stores.Length; i++)
        {
            curves[group.First + i] = bound.Solve(group.Stores[i], prices, reach[group.First + i]);
        }
    }

    public void Write(JobWriter writer)
    {
        writer.Attach(group, StoreGroup.Write);
        writer.Write(points);
        group.WriteSeries<double>(writer, prices);
        writer.Rows([.. group.SliceOf(reach)]);
    }

    public void WriteResult(JobWriter writer) => writer.List(curves, store =>
        writer.Optional(store, stages => writer.List(stages, nodes => writer.Rows(Array.ConvertAll(nodes, curve => curve.Facets)))));

    public void ReadResult(JobReader reader) => reader
        .List(_ => reader.Optional(() => reader.List(_ => Array.ConvertAll(reader.Rows<Facet>(), facets => new ValueCurve(facets)))))
        .CopyTo(curves, group.First);
}
