using Stockroute.Sddp.Jobs;

namespace Stockroute.Methods.Lagrangian.Stores;

/// <summary>The duals of a group's offers in, by stage, and its value curves out: see <see cref="StoreBound.Solve"/>.</summary>
internal sealed class BoundJob(StoreGroup group, int points, double[][][] offerDuals, LevelRange[][] visited) : IJob
{
    /// <summary>By the group's store.</summary>
    public ValueCurve[][]?[] Curves { get; private set; } = [];

    public static BoundJob Read(JobReader reader)
    {
        StoreGroup group = reader.Attached(GroupCodec.Read);
        int points = reader.ReadInt32();
        double[][][] offerDuals = GroupCodec.ReadSeries(reader, group.Expanded, group.Offers.Select(offers => offers.Length));
        return new BoundJob(group, points, offerDuals, reader.Rows<LevelRange>());
    }

    public void Run(CancellationToken cancellation)
    {
        var bound = new StoreBound(group.Expanded, points);
        double[][] ByResource(double[][] offers, int stage) => [.. new double[group.Sources[stage]][], .. offers];
        double[][][] duals = [.. offerDuals.Select(ByResource)];
        Curves = [.. group.Stores.Select((store, i) => bound.Solve(store, duals, visited[i]))];
    }

    public void Write(JobWriter writer)
    {
        writer.Attach(group, GroupCodec.Write);
        writer.Write(points);
        GroupCodec.WriteSeries(writer, group.Expanded, offerDuals);
        writer.Rows(visited);
    }

    public void WriteResult(JobWriter writer)
    {
        void WriteStage(ValueCurve[] nodes) => writer.List(nodes, curve => writer.Numbers<Facet>(curve.Facets));
        writer.List(Curves, store => writer.Optional(store, stages => writer.List(stages, WriteStage)));
    }

    public void ReadResult(JobReader reader)
    {
        ValueCurve[] ReadStage(int stage) => reader.List(_ => new ValueCurve(reader.Numbers<Facet>()));
        Curves = reader.List(_ => reader.Optional(() => reader.List(ReadStage)));
    }
}
