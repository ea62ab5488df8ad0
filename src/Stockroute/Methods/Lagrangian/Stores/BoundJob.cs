using Stockroute.Sddp.Jobs;

namespace Stockroute.Methods.Lagrangian.Stores;

/// <summary>The prices of a group's offers in, by stage, and its value curves out: see <see cref="StoreBound.Solve"/>.</summary>
internal sealed class BoundJob(StoreGroup group, int points, double[][][] offerDuals, LevelRange[][] reach) : IJob
{
    /// <summary>By the group's store.</summary>
    public ValueCurve[][]?[] Curves { get; private set; } = [];

    public static BoundJob Read(JobReader reader)
    {
        StoreGroup group = reader.Attached(GroupCodec.Read);
        return new BoundJob(
            group,
            reader.ReadInt32(),
            GroupCodec.ReadSeries(reader, group.Expanded, group.Offers.Select(offers => offers.Length)),
            reader.Rows<LevelRange>()
        );
    }

    public void Run(CancellationToken cancellation)
    {
        var bound = new StoreBound(group.Expanded, points);
        double[][][] duals =
        [
            .. offerDuals.Select((series, stage) => (double[][])[.. new double[group.Sources[stage]][], .. series]),
        ];
        Curves = [.. group.Stores.Select((store, i) => bound.Solve(store, duals, reach[i]))];
    }

    public void Write(JobWriter writer)
    {
        writer.Attach(group, GroupCodec.Write);
        writer.Write(points);
        GroupCodec.WriteSeries(writer, group.Expanded, offerDuals);
        writer.Rows(reach);
    }

    public void WriteResult(JobWriter writer) =>
        writer.List(Curves, store =>
            writer.Optional(store, stages =>
                writer.List(stages, nodes => writer.List(nodes, curve => writer.Numbers<Facet>(curve.Facets)))
            )
        );

    public void ReadResult(JobReader reader) =>
        Curves = reader.List(_ =>
            reader.Optional(() => reader.List(_ => reader.List(_ => new ValueCurve(reader.Numbers<Facet>()))))
        );
}
