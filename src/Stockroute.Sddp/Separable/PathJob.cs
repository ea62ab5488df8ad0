using Stockroute.Sddp.Jobs;

namespace Stockroute.Sddp.Separable;

/// <summary>One stage of a path, whose cost to go is worked out by the first thread that needs it.</summary>
internal sealed record PathStep(GuardedDecider Decider, int Outcome, Lazy<CostToGo> CostToGo);

/// <summary>Follows a separable policy from a state through some stages.</summary>
internal sealed class PathJob(PathStep[] steps, double[] state, bool keepColumns) : IJob
{
    /// <summary>By step, up to the first that has no feasible decision.</summary>
    public List<StageDecision> Decisions { get; } = [];

    public static PathJob Read(JobReader reader)
    {
        PathStep[] steps = reader.List(_ =>
        {
            int outcome = reader.ReadInt32();
            GuardedDecider decider = GuardedDecider.Read(reader, outcome);
            return new PathStep(decider, outcome, new Lazy<CostToGo>(reader.Attached(CostToGo.Read)));
        });
        return new PathJob(steps, reader.Numbers<double>(), reader.ReadBoolean());
    }

    public void Run(CancellationToken cancellation)
    {
        double[] before = state;
        foreach (PathStep step in steps)
        {
            var input = new StageInput(step.Outcome, before, step.CostToGo.Value);
            if (step.Decider.Decide(input, keepColumns, cancellation) is not { } decision)
            {
                return;
            }

            Decisions.Add(decision);
            before = decision.State;
        }
    }

    public void Write(JobWriter writer)
    {
        writer.List(steps, step =>
        {
            writer.Write(step.Outcome);
            step.Decider.Write(writer, step.Outcome);
            writer.Attach(step.CostToGo.Value, CostToGo.Write);
        });
        writer.Numbers<double>(state);
        writer.Write(keepColumns);
    }

    public void WriteResult(JobWriter writer) => writer.List(Decisions, decision =>
        {
            writer.Numbers<double>(decision.Columns);
            writer.Write(decision.Cost);
            writer.Numbers<double>(decision.State);
        });

    public void ReadResult(JobReader reader) =>
        Decisions.AddRange(
            reader.List(_ => new StageDecision(reader.Numbers<double>(), reader.ReadDouble(), reader.Numbers<double>()))
        );
}
