using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Problems;

namespace Stockroute.Sddp.Cuts;

/// <summary>
/// How a node's LP travels to a worker. The subproblem and each cut are attachments, so a model that has learnt
/// something brings only its new cuts. The worker names cuts by their positions in the pool.
/// </summary>
internal static class NodeCodec
{
    public static void Write(JobWriter writer, NodeModel model)
    {
        void Attach(Cut[] cuts) => writer.List(cuts, cut => writer.Attach(cut, Write));

        writer.Attach(model.Subproblem, ProblemCodec.Write);
        writer.Write(model.Cap.Level);
        writer.List(model.Squares, square =>
        {
            writer.Write(square.Column);
            writer.Write(square.Lower);
            writer.Write(square.Upper);
            writer.Numbers<double>(square.Points);
        });
        Attach(model.Pool);
        Attach(model.Working);
        writer.Optional(model.Start, start => start.Write(writer, Attach));
        writer.Write(model.IsLast);
    }

    public static NodeModel ReadModel(JobReader reader)
    {
        Cut[] Attached() => reader.List(_ => reader.Attached(ReadCut));

        return new NodeModel(
            reader.Attached(ProblemCodec.ReadSubproblem),
            new PenaltyCap(reader.ReadDouble()),
            reader.List(_ => ReadTangents(reader)),
            Attached(),
            Attached(),
            reader.Optional(() => WarmStart.Read(reader, Attached)),
            reader.ReadBoolean()
        );
    }

    public static void AttachOutcomes(JobWriter writer, double[][] outcomes) =>
        writer.Attach(outcomes, (to, rows) => to.Rows(rows));

    public static double[][] AttachedOutcomes(JobReader reader) => reader.Attached(from => from.Rows<double>());

    private static Tangents ReadTangents(JobReader reader)
    {
        var tangents = new Tangents(reader.ReadInt32(), reader.ReadDouble(), reader.ReadDouble(), largestSquare: 0);
        tangents.Restore(reader.Numbers<double>());
        return tangents;
    }

    /// <summary>An LP needs only the plane, and not where it came from.</summary>
    private static void Write(JobWriter writer, Cut cut)
    {
        cut.Plane.Write(writer);
        writer.Write(cut is OptimalityCut);
    }

    private static Cut ReadCut(JobReader reader)
    {
        Plane plane = Plane.Read(reader);
        return reader.ReadBoolean() ? new OptimalityCut(plane, [], plane) : new FeasibilityCut(plane, [], []);
    }
}
