using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Problems;

namespace Stockroute.Sddp.Cuts;

/// <summary>
/// Some outcomes of one node at one state, solved in turn on one live LP. <paramref name="values"/> has all the stage's.
/// </summary>
internal sealed class BackwardJob(NodeModel model, int stage, double[][] values, int[] outcomes, double[] state) : IJob
{
    public int[] Outcomes => outcomes;

    /// <summary>Each of its outcomes gives either a plane or a refusal.</summary>
    public Plane?[] Planes { get; } = new Plane?[outcomes.Length];

    public FeasibilityCut?[] Refusals { get; } = new FeasibilityCut?[outcomes.Length];

    public NodeUpdate Update { get; } = new();

    public static BackwardJob Read(JobReader reader) =>
        new(
            reader.Attached(NodeCodec.ReadModel),
            reader.ReadInt32(),
            NodeCodec.AttachedOutcomes(reader),
            reader.Numbers<int>(),
            reader.Numbers<double>()
        );

    public void Run(CancellationToken cancellation)
    {
        using var solver = new StageSolver(model, stage, cancellation);
        for (int i = 0; i < outcomes.Length; i++)
        {
            Refusals[i] = solver.Solve(outcomes[i], values[outcomes[i]], state);
            if (Refusals[i] is null)
            {
                Planes[i] = solver.Support(state);
                solver.Record(Update);
                Update.Basis ??= solver.SaveBasis();
            }
        }
    }

    public void Write(JobWriter writer)
    {
        writer.Attach(model, NodeCodec.Write);
        writer.Write(stage);
        NodeCodec.AttachOutcomes(writer, values);
        writer.Numbers<int>(outcomes);
        writer.Numbers<double>(state);
    }

    public void WriteResult(JobWriter writer)
    {
        void WriteCuts(IEnumerable<Cut> cuts) => writer.Numbers<int>([.. cuts.Select(cut => model.Positions[cut])]);

        void WriteRefusal(FeasibilityCut cut)
        {
            cut.Plane.Write(writer);
            writer.Numbers<Witness>(cut.Witnesses);
            WriteCuts(cut.Premises);
        }

        writer.List(Planes, plane => writer.Optional(plane, known => known.Write(writer)));
        writer.List(Refusals, refusal => writer.Optional(refusal, WriteRefusal));
        WriteCuts(Update.Binding);
        writer.Numbers<TangentCandidate>([.. Update.Candidates]);
        writer.Optional(Update.Basis, basis => basis.Write(writer, WriteCuts));
    }

    public void ReadResult(JobReader reader)
    {
        Cut[] ReadCuts() => Array.ConvertAll(reader.Numbers<int>(), position => model.Pool[position]);
        FeasibilityCut ReadRefusal() =>
            new(Plane.Read(reader), reader.Numbers<Witness>(), [.. ReadCuts().Cast<FeasibilityCut>()]);

        reader.List(_ => reader.Optional(() => Plane.Read(reader))).CopyTo(Planes, 0);
        reader.List(_ => reader.Optional(ReadRefusal)).CopyTo(Refusals, 0);
        Update.Binding.AddRange(ReadCuts());
        Update.Candidates.AddRange(reader.Numbers<TangentCandidate>());
        Update.Basis = reader.Optional(() => WarmStart.Read(reader, ReadCuts));
    }
}
