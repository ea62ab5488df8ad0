using System.Globalization;
using Stockroute.Results;

namespace Stockroute.Reports;

/// <summary>Numbers as a person reads them.</summary>
internal static class Figures
{
    private static readonly CultureInfo Culture = CultureInfo.InvariantCulture;

    /// <summary>Money or goods: two decimals, or three significant digits for a case kept in large units.</summary>
    public static string Amount(double value) =>
        Math.Abs(value) switch
        {
            0 => "0.00",
            < 0.0001 => value.ToString("0.##e0", Culture),
            < 1 => double.Parse(value.ToString("G3", Culture), Culture).ToString("0.00####", Culture),
            _ => value.ToString("N2", Culture),
        };

    /// <summary>Without decimals once they would only be noise.</summary>
    public static string Rough(double value) => Math.Abs(value) >= 1000 ? value.ToString("N0", Culture) : Amount(value);

    public static string Amount(double? value) => value is { } known ? Amount(known) : "-";

    /// <summary>An exact figure, and one without an interval, stand alone.</summary>
    public static string Amount(Figure? figure) =>
        figure is { Error: > 0 and double error } ? $"{Amount(figure.Value.Mean)} +- {Amount(error)}" : Amount(figure?.Mean);

    /// <summary>Rounded down, so that only a share of 1 reads as 100%.</summary>
    public static string Share(double? share) => share is { } known ? Probability(Math.Floor((known * 1000) + 1e-9) / 1000) : "-";

    /// <summary>A percentage with two significant digits, rounded up so that it never looks better than it is.</summary>
    public static string Gap(double gap) =>
        gap switch
        {
            <= 0 => "0%",
            < 1e-8 => "under 0.000001%",
            <= 10 => RoundUp((decimal)gap * 100).ToString("#,0.#######", Culture) + "%",
            _ => "over 1,000%",
        };

    public static string Probability(double probability) => (probability * 100).ToString("0.#", Culture) + "%";

    public static string Count(int count, string noun) => count.ToString("N0", Culture) + " " + noun + (count == 1 ? "" : "s");

    public static string Duration(TimeSpan time) =>
        time.TotalSeconds < 60
            ? string.Create(Culture, $"{time.TotalSeconds:0.0} s")
            : string.Create(Culture, $"{(int)time.TotalMinutes} min {time.Seconds:00} s");

    // In decimal, because in binary 0.07 is a little more than 0.07 and would round up to 0.071.
    private static decimal RoundUp(decimal value)
    {
        var step = 1m;
        while (value < step * 10)
        {
            step /= 10;
        }

        return Math.Ceiling(value / step) * step;
    }
}
