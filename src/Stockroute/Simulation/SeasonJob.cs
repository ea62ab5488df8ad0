using Stockroute.Results;
using Stockroute.Running;
using Stockroute.Sddp.Jobs;

namespace Stockroute.Simulation;

/// <summary>Runs every strategy of a set on one path, which is made by the thread that needs it.</summary>
internal sealed class SeasonJob(StrategySet strategies, Func<SeasonPath> makePath) : IJob
{
    /// <summary>By strategy.</summary>
    public Score[] Scores { get; private set; } = [];

    public static SeasonJob Read(JobReader reader)
    {
        StrategySet strategies = reader.Attached(StrategySet.Read);
        var path = new SeasonPath(
            reader.ReadString(),
            reader.ReadDouble(),
            reader.List(_ => new RealizedPeriod(reader.Attached(CaseCodec.ReadConditions), reader.ReadInt32()))
        );
        return new SeasonJob(strategies, () => path);
    }

    public void Run(CancellationToken cancellation)
    {
        SeasonPath path = makePath();
        Scores =
        [
            .. Enumerable.Range(0, strategies.Strategies).Select(strategy => strategies.Score(strategy, path, cancellation)),
        ];
    }

    public void Write(JobWriter writer)
    {
        SeasonPath path = makePath();
        writer.Attach(strategies, (to, sent) => sent.Write(to));
        writer.Write(path.Name);
        writer.Write(path.Weight);
        writer.List(path.Periods, seen =>
        {
            writer.Attach(seen.Conditions, CaseCodec.Write);
            writer.Write(seen.Outcome);
        });
    }

    public void WriteResult(JobWriter writer) => writer.List(Scores, score => WriteScore(writer, score));

    public void ReadResult(JobReader reader) => Scores = reader.List(_ => ReadScore(reader));

    private static void WriteScore(JobWriter writer, Score score)
    {
        writer.Write(score.Outcome.Name);
        writer.Write(score.Outcome.Weight);
        writer.Write(score.Outcome.Profit);
        writer.Numbers([score.Outcome.Service]);
        writer.Optional(score.Outcome.Breach, writer.Write);
        writer.Write(score.Outcome.LaterProfit);
        writer.Numbers<Service>(score.ByMarket);
    }

    private static Score ReadScore(JobReader reader)
    {
        var outcome = new PathOutcome(
            Name: reader.ReadString(),
            Weight: reader.ReadDouble(),
            Profit: reader.ReadDouble(),
            Service: reader.Numbers<Service>()[0],
            Breach: reader.Optional(reader.ReadString)
        )
        {
            LaterProfit = reader.ReadDouble(),
        };
        return new Score(outcome, reader.Numbers<Service>());
    }
}
