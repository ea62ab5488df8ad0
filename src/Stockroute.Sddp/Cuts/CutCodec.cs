using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Saving;

namespace Stockroute.Sddp.Cuts;

/// <summary>Saves and restores a policy of cuts. This is a released format: see docs/policy-file.md before changing it.</summary>
internal sealed class CutCodec(PolicyReader reader)
{
    public static void Write(PolicyWriter writer, IReadOnlyList<PartPolicy> parts) =>
        writer.List(parts, part => Write(writer, part));

    public void Read(PartTraining[] parts) => reader.List(index => Read(parts[index]), parts.Length);

    private static void Write(PolicyWriter writer, PartPolicy policy)
    {
        writer.Write(policy.Part.MoneyUnit);
        writer.List([.. Enumerable.Range(0, policy.Models.Length)], stage =>
        {
            writer.Numbers<int>(policy.Part.States[stage]);
            writer.Numbers<double>(policy.Part.StateUnits(stage));
            writer.List(policy.Models[stage], model => Write(writer, model));
        });
        writer.Optional(policy.Root, root => Write(writer, root));
    }

    private static void Write(PolicyWriter writer, NodeModel model)
    {
        void WritePositions(Cut[] cuts) =>
            writer.Numbers<int>([.. cuts.Where(model.Positions.ContainsKey).Select(cut => model.Positions[cut])]);

        writer.Write(model.Cap.Level);
        writer.List(model.Squares, square => writer.Numbers<double>(square.Points));
        writer.List(model.Pool, cut => Write(writer, cut));
        writer.Write(model.InitialCuts);
        WritePositions(model.Working);
        writer.Optional(model.Start, start => start.Write(writer, WritePositions));
    }

    private static void Write(PolicyWriter writer, Cut cut)
    {
        cut.Plane.Write(writer);
        writer.Write(cut is OptimalityCut);
        if (cut is OptimalityCut mix)
        {
            writer.List(mix.ByOutcome, plane => writer.Optional(plane, known => known.Write(writer)));
            mix.Mean.Write(writer);
            return;
        }

        writer.List(((FeasibilityCut)cut).Proof(), witness =>
            writer.Numbers([witness.Stage, witness.Outcome, (int)witness.Slot.Field, witness.Slot.Index])
        );
    }

    private PartTraining Read(PartTraining part)
    {
        PolicyReader.Require(StageData.Agree([reader.ReadDouble()], [part.Part.MoneyUnit], 1e-9));
        reader.List(stage => ReadStage(part, stage), part.Nodes.Length);
        part.Restore((OptimalityCut?)reader.Optional(ReadCut));
        return part;
    }

    private Approximation[] ReadStage(PartTraining part, int stage)
    {
        int[] states = part.Part.States[stage];
        PolicyReader.Require(reader.Numbers<int>().SequenceEqual(states));
        PolicyReader.Require(StageData.Agree(reader.Numbers<double>(states.Length), part.Part.StateUnits(stage), 1e-9));
        return reader.List(node => Read(part.Nodes[stage][node]), part.Nodes[stage].Length);
    }

    private Approximation Read(Approximation node)
    {
        var cap = new PenaltyCap(reader.ReadDouble());
        foreach ((int square, double[] points) in reader.List(_ => reader.Numbers<double>(), node.Squares.Length).Index())
        {
            node.Squares[square].Restore(points);
        }

        Cut[] pool = reader.List(_ => ReadCut());
        Cut[] ReadPositions() => Array.ConvertAll(reader.Numbers<int>(), position => pool[position]);
        int initialCuts = reader.ReadInt32();
        Cut[] working = ReadPositions();
        WarmStart? start = reader.Optional(() => WarmStart.Read(reader, ReadPositions));
        node.Restore(cap, pool, initialCuts, working, start);
        return node;
    }

    private Cut ReadCut()
    {
        Plane plane = ReadPlane();
        return reader.ReadBoolean()
            ? new OptimalityCut(plane, reader.List(_ => reader.Optional(ReadPlane)), ReadPlane())
            : new FeasibilityCut(plane, reader.List(_ => ReadWitness()), []);
    }

    private Plane ReadPlane() => Plane.Read(reader);

    private Witness ReadWitness()
    {
        int[] numbers = reader.Numbers<int>(4);
        return new Witness(numbers[0], numbers[1], new Slot((DataField)numbers[2], numbers[3]));
    }
}
