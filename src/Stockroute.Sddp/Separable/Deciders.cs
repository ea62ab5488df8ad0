using Stockroute.Sddp.Jobs;

namespace Stockroute.Sddp.Separable;

/// <summary>The deciders of each stage. They depend on no duals, so policies share them.</summary>
internal sealed class Deciders(IStages model, StateSum[][] sums, int pieces, bool guardsToTheEnd)
{
    private readonly GuardedDecider[] stages =
    [
        .. sums.Select(
            (own, stage) => new GuardedDecider(model.Stage(stage), () => model.Guarded(stage, guardsToTheEnd), own, pieces)
        ),
    ];

    /// <summary>By stage.</summary>
    public StateSum[][] Sums => sums;

    public int Pieces => pieces;

    public bool GuardsToTheEnd => guardsToTheEnd;

    public GuardedDecider this[int stage] => stages[stage];
}

/// <summary>Decides one stage, guarding the next ones if it can. Its solvers are made when first needed.</summary>
internal sealed class GuardedDecider
{
    private readonly int columns;
    private readonly StateSum[] sums;
    private readonly int pieces;
    private readonly Lazy<StageDecider> plain;
    private readonly Lazy<StageDecider?> guarded;

    /// <summary>The plain problem, and the guarded one if there is one.</summary>
    private Lazy<SentStage[]> sent;

    public GuardedDecider(DecisionProblem problem, Func<DecisionProblem?> guard, StateSum[] sums, int pieces)
    {
        this.sums = sums;
        this.pieces = pieces;
        columns = problem.Structure.Columns;
        var wider = new Lazy<DecisionProblem?>(guard);
        plain = new(() => new StageDecider(problem, sums, pieces));
        guarded = new(() => wider.Value is null ? null : new StageDecider(wider.Value, sums, pieces));
        sent = new(() => wider.Value is null ? [SentStage.Of(problem)] : [SentStage.Of(problem), SentStage.Of(wider.Value)]);
    }

    /// <summary>A worker gets the stage once, and then the numbers of just those outcomes that it meets.</summary>
    public static GuardedDecider Read(JobReader reader, int outcome)
    {
        GuardedDecider decider = reader.Attached(ReadStage);
        Array.ForEach(decider.sent.Value, stage => stage.ReadOutcome(reader, outcome));
        return decider;
    }

    public void Write(JobWriter writer, int outcome)
    {
        writer.Attach(this, WriteStage);
        Array.ForEach(sent.Value, stage => stage.WriteOutcome(writer, outcome));
    }

    public void Prepare(bool forWorkers) => _ = forWorkers ? sent.Value : (object?)guarded.Value ?? plain.Value;

    /// <summary>
    /// The worst of everything at once may be more than any decision can guard against, and then none is asked to.
    /// </summary>
    public StageDecision? Decide(StageInput input, bool keepColumns, CancellationToken cancellation) =>
        guarded.Value?.Decide(input, keepColumns ? columns : 0, cancellation)
        ?? (
            input.Actual?.MustGuard == true && guarded.Value is not null
                ? null
                : plain.Value.Decide(input, keepColumns ? columns : 0, cancellation)
        );

    private static void WriteStage(JobWriter writer, GuardedDecider decider)
    {
        writer.List(decider.sent.Value, stage => stage.Write(writer));
        writer.List(decider.sums, sum => sum.Write(writer));
        writer.Write(decider.pieces);
    }

    private static GuardedDecider ReadStage(JobReader reader)
    {
        SentStage[] stages = reader.List(_ => SentStage.Read(reader));
        StateSum[] sums = reader.List(_ => StateSum.Read(reader));
        int pieces = reader.ReadInt32();
        return new GuardedDecider(stages[0].Problem, () => stages.ElementAtOrDefault(1)?.Problem, sums, pieces)
        {
            sent = new Lazy<SentStage[]>(stages),
        };
    }
}
