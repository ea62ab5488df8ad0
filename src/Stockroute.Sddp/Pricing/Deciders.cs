namespace Stockroute.Sddp.Pricing;

/// <summary>The deciders of each stage, made when first needed. They depend on no prices, so policies share them.</summary>
internal sealed class Deciders(IPriceable model, Tally[][] tallies, int pieces, bool guardsToTheEnd)
{
    private readonly Lazy<StageDecider>[] plain = Each(tallies.Length, stage => new StageDecider(model.Stage(stage), tallies[stage], pieces));
    private readonly Lazy<StageDecider?>[] guarded = Each(tallies.Length, stage =>
        model.Guarded(stage, guardsToTheEnd) is DecisionProblem wider ? new StageDecider(wider, tallies[stage], pieces) : null);

    /// <summary>By stage.</summary>
    public Tally[][] Tallies => tallies;

    public int Pieces => pieces;

    public bool GuardsToTheEnd => guardsToTheEnd;

    public void Prepare(int stage) => _ = guarded[stage].Value ?? plain[stage].Value;

    /// <summary>The worst of everything at once may be more than any decision can guard against, and then none is asked to.</summary>
    public StageDecision? Decide(int stage, StageQuestion question, bool keepColumns, CancellationToken cancellation)
    {
        int columns = keepColumns ? model.Stage(stage).Structure.Columns : 0;
        return guarded[stage].Value?.Decide(question, columns, cancellation) ?? plain[stage].Value.Decide(question, columns, cancellation);
    }

    private static Lazy<T>[] Each<T>(int stages, Func<int, T> make) =>
        [.. Enumerable.Range(0, stages).Select(stage => new Lazy<T>(() => make(stage)))];
}
