using CsCheck;

namespace Stockroute.Tests.Solving.Support;

/// <summary>Seeded choices. Amounts are round, because ties and degenerate corners are where solvers go wrong.</summary>
internal sealed class Dice(int seed)
{
    private readonly PCG random = new(1, unchecked((ulong)seed * 0x9E3779B97F4A7C15));

    public bool Chance(double probability) => random.Next(1000) < 1000 * probability;

    /// <summary>Both ends are included.</summary>
    public int Between(int low, int high) => low + (int)random.Next((uint)(high - low + 1));

    public T Pick<T>(params IReadOnlyList<T> choices) => choices[Between(0, choices.Count - 1)];

    /// <summary>One of 21 evenly spaced values.</summary>
    public double Amount(double low, double high) => Math.Round(low + ((high - low) * Between(0, 20) / 20), 6);

    public double? Maybe(double probability, double low, double high) => Chance(probability) ? Amount(low, high) : null;

    public string DistributionAround(double mean) =>
        Between(0, 3) switch
        {
            0 => FormattableString.Invariant($"uniform({0.5 * mean}, {1.5 * mean})"),
            1 => FormattableString.Invariant($"normal({mean}, {0.4 * mean})"),
            2 => FormattableString.Invariant($"lognormal({mean}, {0.3 * mean})"),
            _ => FormattableString.Invariant($"triangular({0.2 * mean}, {mean}, {1.5 * mean})"),
        };
}
