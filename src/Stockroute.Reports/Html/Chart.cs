using Stockroute.Results;

namespace Stockroute.Reports.Html;

/// <summary>What charts.js draws. With <see cref="Names"/>, x counts them from 0.</summary>
internal sealed record Chart(string Title, string XLabel, string YLabel, IReadOnlyList<Series> Series)
{
    public IReadOnlyList<string>? Names { get; init; }

    /// <summary>Bars that lie down, with their names beside them.</summary>
    public bool IsSideways { get; init; }

    public bool HasWholeX { get; init; }

    /// <summary>The distribution of a season's profit, with its worst tail set apart.</summary>
    public static Chart Histogram(IReadOnlyList<WeightedValue> profits, double tail)
    {
        double total = profits.Sum(path => path.Weight);
        double low = profits.Min(path => path.Value);
        int bins = (int)Math.Clamp(1.6 * Math.Sqrt(profits.Count), 8, 28);
        double width = Math.Max(profits.Max(path => path.Value) - low, 1e-6 * Math.Max(Math.Abs(low), 1)) / bins;
        double[] worst = new double[bins];
        double[] all = new double[bins];
        double left = tail;
        foreach ((double value, double weight) in profits.OrderBy(path => path.Value))
        {
            int bin = Math.Min(bins - 1, (int)((value - low) / width));
            all[bin] += 100 * weight / total;
            worst[bin] += 100 * Math.Min(left, weight / total);
            left = Math.Max(0, left - (weight / total));
        }

        ChartPoint[] Bars(double[] shares) =>
            [.. shares.Select((share, bin) => new ChartPoint(low + ((bin + 0.5) * width), share))];
        return new Chart(
            "How a season's profit can turn out",
            "Profit of the season",
            "Share of seasons, %",
            [
                new Series("All seasons", "bars", Bars(all)),
                new Series($"The worst {Figures.Probability(tail)}", "bars", Bars(worst)) { Colour = 1 },
            ]
        );
    }
}

/// <summary>Its kind is <c>line</c>, <c>points</c> or <c>bars</c>, and its colour a place in the palette.</summary>
internal sealed record Series(string Name, string Kind, IReadOnlyList<ChartPoint> Points)
{
    public int Colour { get; init; }
}

/// <summary>A value, with the ends of its interval if it has one.</summary>
internal sealed record ChartPoint(double X, double Y, double? Low = null, double? High = null, string? Label = null)
{
    public static ChartPoint Of(double x, Figure figure, string? label = null) =>
        figure.Error is > 0 and double error
            ? new(x, figure.Mean, figure.Mean - error, figure.Mean + error, label)
            : new(x, figure.Mean, Label: label);
}
