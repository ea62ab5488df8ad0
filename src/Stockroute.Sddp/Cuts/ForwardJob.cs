using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Problems;

namespace Stockroute.Sddp.Cuts;

/// <summary>A solved stage: see <see cref="StageSolver"/>. The decision is empty unless it was asked for.</summary>
internal sealed record StageAnswer(
    double[] Decision,
    double[] NextState,
    double TrueCost,
    double Value,
    double CostToGo,
    Penalty Penalty
);

/// <summary>One decision of one part. <paramref name="values"/> has all the stage's outcomes.</summary>
internal sealed class ForwardJob(NodeModel model, int stage, double[][] values, int outcome, double[] state, bool keepDecision)
    : IJob
{
    public double[] State => state;

    /// <summary>Null if no decision is feasible.</summary>
    public StageAnswer? Answer { get; private set; }

    public static ForwardJob Read(JobReader reader) =>
        new(
            reader.Attached(NodeCodec.ReadModel),
            reader.ReadInt32(),
            NodeCodec.AttachedOutcomes(reader),
            reader.ReadInt32(),
            reader.Numbers<double>(),
            reader.ReadBoolean()
        );

    public void Run(CancellationToken cancellation)
    {
        using var solver = new StageSolver(model, stage, cancellation);
        if (solver.Solve(outcome, values[outcome], state) is null)
        {
            Answer = new StageAnswer(
                keepDecision ? solver.Decision : [],
                solver.NextState,
                solver.TrueCost,
                solver.Value,
                solver.CostToGo,
                solver.Penalty
            );
        }
    }

    public void Write(JobWriter writer)
    {
        writer.Attach(model, NodeCodec.Write);
        writer.Write(stage);
        NodeCodec.AttachOutcomes(writer, values);
        writer.Write(outcome);
        writer.Numbers<double>(state);
        writer.Write(keepDecision);
    }

    public void WriteResult(JobWriter writer) => writer.Optional(Answer, answer => Write(writer, answer));

    public void ReadResult(JobReader reader) =>
        Answer = reader.Optional(reader.Rows<double>) is [var decision, var next, var costs]
            ? new StageAnswer(decision, next, costs[0], costs[1], costs[2], new Penalty(costs[3], costs[4]))
            : null;

    private static void Write(JobWriter writer, StageAnswer answer)
    {
        double[] costs = [answer.TrueCost, answer.Value, answer.CostToGo, answer.Penalty.Charged, answer.Penalty.Waived];
        writer.Rows<double>([answer.Decision, answer.NextState, costs]);
    }
}
