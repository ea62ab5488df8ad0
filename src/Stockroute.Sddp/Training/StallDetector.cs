namespace Stockroute.Sddp.Training;

/// <summary>Tells when more iterations are not worth the wait.</summary>
internal sealed class StallDetector
{
    private const int FewestIterations = 30;

    private readonly List<double> bounds = [];
    private readonly List<double> shortfalls = [];
    private int unchanged;
    private int fruitlessEvaluations;

    /// <summary>Iterations have stopped adding anything, so an evaluation should look for what they miss.</summary>
    public bool IsStuck => unchanged > 0 && unchanged % 10 == 0;

    /// <summary>Not even the worst paths of several evaluations taught the method anything.</summary>
    public bool IsHopeless => fruitlessEvaluations >= 3;

    public void NoteEvaluation() => fruitlessEvaluations += unchanged > 0 ? 1 : 0;

    public void Add(bool changed, double bound, double? shortfall)
    {
        unchanged = changed ? 0 : unchanged + 1;
        fruitlessEvaluations = changed ? 0 : fruitlessEvaluations;
        bounds.Add(bound);
        shortfalls.Add(shortfall ?? double.PositiveInfinity);
    }

    /// <summary>Over the latter half of the run, neither the bound nor the policy has closed 2% of what is left.</summary>
    public bool IsSlow()
    {
        if (bounds.Count < 2 * FewestIterations)
        {
            return false;
        }

        int half = bounds.Count / 2;
        int quarter = half / 2;
        double now = shortfalls.TakeLast(quarter).Average();
        double before = shortfalls.Skip(half - quarter).Take(quarter).Average();
        return double.IsFinite(now) && bounds[^1] - bounds[half] < 0.02 * now && before - now < 0.02 * now;
    }

    /// <summary>Over the latter third of the run, the bound has moved less than this.</summary>
    public bool BoundMovedLessThan(double amount) =>
        bounds.Count >= FewestIterations && bounds[^1] - bounds[bounds.Count * 2 / 3] < amount;
}
