namespace Stockroute.Methods.Lagrangian;

/// <summary>
/// Follows the bound of one relaxation round by round, to tell when to evaluate its policy and when to move on.
/// </summary>
internal sealed class Schedule
{
    private const int MostRounds = 60;

    /// <summary>The best bound after each round.</summary>
    private readonly List<double> bounds = [];
    private double evaluatedAt = double.NegativeInfinity;
    private double? shortfall;
    private int failures;

    /// <summary>The share of what is left that two rounds must close to be worth more of them.</summary>
    private double worthwhile = 0.04;

    public bool WantsEvaluation { get; private set; }

    /// <summary>More rounds on this relaxation would close little of what is left.</summary>
    public bool IsSettled { get; private set; }

    /// <summary>Its policies keep running into infeasible stages.</summary>
    public bool HasFailed => failures >= 2;

    /// <summary>Says whether this bound is the best so far.</summary>
    public bool Note(double bound, double allowance, bool hasDuals)
    {
        double before = bounds.Count > 0 ? bounds[^1] : double.NegativeInfinity;
        bounds.Add(Math.Max(before, bound));
        if (!double.IsFinite(bounds[^1]))
        {
            IsSettled = bounds.Count >= 5;
            return false;
        }

        // One round may gain little by chance, so progress is judged over two.
        double recent = bounds.Count > 2 ? bounds[^1] - bounds[^3] : double.PositiveInfinity;
        double gained = bounds[^1] - evaluatedAt;
        double left = Math.Max(allowance, (shortfall - (double.IsFinite(gained) ? gained : 0)) ?? 0);
        IsSettled = recent < worthwhile * left || bounds.Count >= (hasDuals ? MostRounds : 2);
        bool isFirst = double.IsInfinity(evaluatedAt);
        bool isPromising = isFirst
            ? bounds[^1] - before < 0.15 * left && recent < left
            : gained > 0.1 * left && left - (0.5 * gained) <= allowance;
        WantsEvaluation = isPromising || (IsSettled && gained > 0);
        return bound > before;
    }

    /// <summary>How far the policy fell short of the bound, where that is known.</summary>
    public void NoteEvaluation(double? shortfall)
    {
        this.shortfall = shortfall;
        evaluatedAt = bounds.Count > 0 ? bounds[^1] : evaluatedAt;
    }

    public void NoteFailure()
    {
        failures++;
        IsSettled |= HasFailed;
    }

    /// <summary>The policy has changed, though the bound has not.</summary>
    public void AskAgain()
    {
        evaluatedAt = double.NegativeInfinity;
        IsSettled = false;
    }

    /// <summary>
    /// With no better relaxation to move on to, slower progress is worth having. Says whether there may be some.
    /// </summary>
    public bool Persevere()
    {
        const double Least = 0.005;
        if (worthwhile <= Least || shortfall is null || HasFailed || bounds.Count is < 3 or >= MostRounds)
        {
            return false;
        }

        worthwhile = Least;
        return true;
    }

    public Schedule Next() => new() { shortfall = shortfall };
}
