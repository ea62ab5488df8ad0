using System.Collections.Concurrent;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Problems;

namespace Stockroute.Sddp.Pricing;

/// <summary>A stage problem as it travels: the numbers of its first outcome, and for any other those that differ.</summary>
internal sealed class SentStage(StageData first, DecisionProblem? original)
{
    private readonly ConcurrentDictionary<int, Difference> differences = new();

    /// <summary>For the outcomes that have been read.</summary>
    public DecisionProblem Problem => new(first.Structure, (outcome, data) =>
    {
        first.All.CopyTo(data.All, 0);
        (int[] positions, double[] values) = differences[outcome];
        for (int i = 0; i < positions.Length; i++)
        {
            data.All[positions[i]] = values[i];
        }
    });

    public static SentStage Of(DecisionProblem problem) => new(NumbersOf(problem, 0), problem);

    public static SentStage Read(JobReader reader) => new(ProblemCodec.ReadData(reader), original: null);

    public void Write(JobWriter writer) => ProblemCodec.Write(writer, first);

    public void WriteOutcome(JobWriter writer, int outcome) => writer.Attach(differences.GetOrAdd(outcome, Compare), (to, difference) =>
    {
        to.Numbers<int>(difference.Positions);
        to.Numbers<double>(difference.Values);
    });

    public void ReadOutcome(JobReader reader, int outcome) =>
        differences[outcome] = reader.Attached(from => new Difference(from.Numbers<int>(), from.Numbers<double>()));

    private static StageData NumbersOf(DecisionProblem problem, int outcome)
    {
        var data = new StageData(problem.Structure);
        problem.Write(outcome, data);
        return data;
    }

    private Difference Compare(int outcome)
    {
        double[] own = NumbersOf(original!, outcome).All;
        int[] positions = [.. Enumerable.Range(0, own.Length).Where(i => BitConverter.DoubleToInt64Bits(own[i]) != BitConverter.DoubleToInt64Bits(first.All[i]))];
        return new Difference(positions, Array.ConvertAll(positions, position => own[position]));
    }

    private sealed record Difference(int[] Positions, double[] Values);
}
