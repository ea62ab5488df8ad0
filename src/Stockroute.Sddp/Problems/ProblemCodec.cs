using Stockroute.Sddp.Jobs;

namespace Stockroute.Sddp.Problems;

/// <summary>How the pieces of a problem travel to a worker.</summary>
internal static class ProblemCodec
{
    public static void Write(JobWriter writer, StageData data)
    {
        Structure structure = data.Structure;
        writer.Write(structure.Columns);
        writer.Rows<int>([structure.RowStart, structure.EntryColumn, structure.Incoming, structure.Outgoing]);
        writer.Numbers<double>(data.All);
    }

    public static StageData ReadData(JobReader reader)
    {
        int columns = reader.ReadInt32();
        int[][] lists = reader.Rows<int>();
        var data = new StageData(new Structure(columns, lists[0], lists[1], lists[2], lists[3]));
        reader.Numbers<double>(data.All.Length).CopyTo(data.All, 0);
        return data;
    }

    public static void Write(JobWriter writer, Subproblem subproblem)
    {
        Write(writer, subproblem.Template);
        writer.Numbers<Slot>(subproblem.Random);
    }

    public static Subproblem ReadSubproblem(JobReader reader) => new(ReadData(reader), reader.Numbers<Slot>());

    public static void Write(JobWriter writer, Lattice lattice) => writer.List(lattice.Layers, layer =>
        {
            writer.Rows(layer.Probabilities);
            writer.Numbers<int>(layer.NodeOf);
            writer.Write(layer.Nodes);
        });

    public static Lattice ReadLattice(JobReader reader) =>
        new(reader.List(_ => new LatticeLayer(reader.Rows<double>(), reader.Numbers<int>(), reader.ReadInt32())));
}
