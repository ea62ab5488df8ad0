namespace Stockroute.Sddp.Problems;

/// <summary>A stage problem and the slots in which its outcomes differ. An outcome is a value for each such slot.</summary>
internal sealed record Subproblem(StageData Template, Slot[] Random)
{
    public Structure Structure => Template.Structure;

    public void Realize(double[] outcome, StageData data)
    {
        for (int i = 0; i < Random.Length; i++)
        {
            data[Random[i]] = outcome[i];
        }
    }

    public StageData Realize(double[] outcome)
    {
        StageData data = Template.Copy();
        Realize(outcome, data);
        return data;
    }
}

/// <summary>The subproblem of each node of a stage, and the values of each of its outcomes.</summary>
internal sealed record Stage(Subproblem[] Nodes, double[][] Outcomes)
{
    /// <summary>A stage whose nodes share one structure, from a function that writes all the numbers of an outcome.</summary>
    public static Stage Of(Structure structure, LatticeLayer layer, Action<int, StageData> write)
    {
        var template = new StageData(structure);
        var data = new StageData(structure);
        write(0, template);
        bool[] differs = new bool[data.All.Length];
        for (int outcome = 1; outcome < layer.Outcomes; outcome++)
        {
            write(outcome, data);
            for (int position = 0; position < differs.Length; position++)
            {
                differs[position] |= data.All[position] != template.All[position];
            }
        }

        int[] positions = [.. Enumerable.Range(0, differs.Length).Where(position => differs[position])];
        double[][] outcomes = new double[layer.Outcomes][];
        for (int outcome = 0; outcome < outcomes.Length; outcome++)
        {
            write(outcome, data);
            outcomes[outcome] = Array.ConvertAll(positions, position => data.All[position]);
        }

        var subproblem = new Subproblem(template, Array.ConvertAll(positions, template.SlotAt));
        return new Stage([.. Enumerable.Repeat(subproblem, layer.Nodes)], outcomes);
    }
}
