using System.Numerics;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Separable;

namespace Stockroute.Methods.Lagrangian.Stores;

/// <summary>What stays the same for a group through a round of tuning.</summary>
/// <param name="Group">Its stores.</param>
/// <param name="Pool">Of buffers.</param>
/// <param name="Softness">See <see cref="SmoothStage.RouteSoftness"/>.</param>
/// <param name="Tilt">See <see cref="StoreResponse.Respond"/>.</param>
/// <param name="Ranges">Of the grid, by the group's store.</param>
/// <param name="HeldShares">By stage and the group's offer: see <see cref="Routing"/>.</param>
internal sealed record GroupRound(
    StoreGroup Group,
    ResponsePool Pool,
    double Softness,
    double Tilt,
    LevelRange[] Ranges,
    double[][][][] HeldShares
) : IShare
{
    public static void Write(JobWriter writer, GroupRound round)
    {
        writer.Attach(round.Group, GroupCodec.Write);
        writer.Attach(round.Pool, (to, pool) => pool.Write(to));
        writer.Write(round.Softness);
        writer.Write(round.Tilt);
        writer.Numbers<LevelRange>(round.Ranges);
        IEnumerable<double[]> SharesOf(double[][][] offers) => offers.SelectMany(routes => routes.Skip(1));
        GroupCodec.WriteSeries(writer, round.Group.Expanded, round.HeldShares.Select(SharesOf));
    }

    public static GroupRound Read(JobReader reader)
    {
        StoreGroup group = reader.Attached(GroupCodec.Read);
        double[][] ReadShares(Resource offer, int stage) =>
            [.. offer.Routes.Select((_, route) => route == 0 ? [] : GroupCodec.ReadSeries(reader, group.Expanded.Layers[stage]))];

        return new GroupRound(
            group,
            reader.Attached(ResponsePool.Read),
            reader.ReadDouble(),
            reader.ReadDouble(),
            reader.Numbers<LevelRange>(),
            [.. group.Offers.Select((offers, stage) => Array.ConvertAll(offers, offer => ReadShares(offer, stage)))]
        );
    }
}

/// <summary>
/// The duals of a group's sources in, by stage and source, and the sums of what it expects to use of them out. It serves
/// every pass of a round. The levels visited are by the group's store.
/// </summary>
internal sealed class ResponseJob(GroupRound round, double[][][] duals, LevelRange[][] visited) : IJob
{
    private readonly double[][][] sums = Array.ConvertAll(duals, stage =>
        Array.ConvertAll(stage, series => new double[series.Length])
    );

    /// <summary>Only the last pass of a round needs it, and it is larger than the sums.</summary>
    public bool ReturnsVisited { get; set; }

    private StoreGroup Group => round.Group;

    public static ResponseJob Read(JobReader reader)
    {
        GroupRound round = reader.Attached(GroupRound.Read);
        double[][][] duals = GroupCodec.ReadSeries(reader, round.Group.Expanded, round.Group.Sources);
        return new ResponseJob(round, duals, Array.ConvertAll(round.Ranges, _ => new LevelRange[duals.Length]))
        {
            ReturnsVisited = reader.ReadBoolean(),
        };
    }

    public void Run(CancellationToken cancellation)
    {
        GroupResponse response = round.Pool.Take();
        response.Respond(round, duals, sums, visited);
        round.Pool.Return(response);
    }

    /// <summary>To one stage's series by resource, given the indexes of the sources there.</summary>
    public void AddSums(int stage, int[] sources, double[][] flows)
    {
        for (int source = 0; source < sums[stage].Length; source++)
        {
            double[] sum = sums[stage][source];
            double[] flow = flows[sources[source]];
            for (int at = 0; at < flow.Length; at += Vector<double>.Count)
            {
                (new Vector<double>(flow, at) + new Vector<double>(sum, at)).CopyTo(flow, at);
            }
        }
    }

    public void Write(JobWriter writer)
    {
        writer.Attach(round, GroupRound.Write);
        GroupCodec.WriteSeries(writer, Group.Expanded, duals);
        writer.Write(ReturnsVisited);
    }

    public void WriteResult(JobWriter writer)
    {
        GroupCodec.WriteSeries(writer, Group.Expanded, sums);
        Array.ForEach(ReturnsVisited ? visited : [], store => writer.InPlace<LevelRange>(store));
    }

    public void ReadResult(JobReader reader)
    {
        foreach ((double[][] stage, ExpandedLayer layer) in sums.Zip(Group.Expanded.Layers))
        {
            Array.ForEach(stage, sum => reader.InPlace<double>(layer.Outcomes).CopyTo(sum));
        }

        Array.ForEach(ReturnsVisited ? visited : [], store => reader.InPlace<LevelRange>(store.Length).CopyTo(store));
    }
}
