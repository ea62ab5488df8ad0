using System.Globalization;
using Stockroute.Distributions;
using Stockroute.Tables.Spellings;

namespace Stockroute.Tables.Columns;

/// <summary>Reads and checks cells such as <c>normal(100, 20)</c>.</summary>
internal static class DistributionText
{
    private static readonly string[] Kinds = ["uniform", "normal", "lognormal", "triangular", "poisson", "gamma", "negbinomial"];
    private static readonly string[] Parameters =
    [
        "low, high",
        "mean, sd",
        "mean, sd",
        "low, mode, high",
        "mean",
        "mean, sd",
        "mean, sd",
    ];

    public static bool LooksLikeOne(ReadOnlySpan<char> text) => text.IndexOfAny('(', '（') > 0;

    /// <summary>Whether the text starts a distribution and lacks its closing bracket, as when a delimiter has cut it.</summary>
    public static bool IsCutShort(string text) => !text.Contains(')') && NamesOne(text);

    public static bool NamesOne(string text) =>
        text.IndexOf('(') is > 0 and int bracket && Kinds.Contains(Titles.Fold(text[..bracket]));

    /// <summary>In a spelling that reads back to the same bits.</summary>
    public static string Format(Distribution distribution)
    {
        var numbers = distribution.Parameters.Select(number => number.ToString("R", CultureInfo.InvariantCulture));
        return distribution is FromHistory ? distribution.Kind : $"{distribution.Kind}({string.Join(", ", numbers)})";
    }

    /// <summary>Returns null, and says why, unless the text is a distribution whose draws suit the range.</summary>
    public static Distribution? Parse(
        ReadOnlySpan<char> text,
        NumberRange range,
        Func<string, double?> readNumber,
        out string objection
    )
    {
        text = NumberSpelling.Narrow(text);
        var bracket = text.IndexOf('(');
        var name = text[..bracket].Trim().ToString();
        var kind = Array.IndexOf(Kinds, Titles.Fold(name));
        if (kind < 0)
        {
            objection = $"{Spelling.Quote(name)} is not a distribution{Spelling.Advice(name, Kinds)}";
            return null;
        }

        var numbers =
            text[^1] == ')' ? ParseNumbers(text[(bracket + 1)..^1].ToString(), Parameters[kind].Count(',') + 1, readNumber) : [];
        var distribution = Create(Kinds[kind], numbers);
        var flaw = distribution is null
            ? $"write it as {Kinds[kind]}({Parameters[kind]}), with numbers"
            : FlawOf(distribution, range);
        objection = flaw is null ? "" : $"{Spelling.Quote(text)} cannot be drawn: {flaw}";
        return flaw is null ? distribution : null;
    }

    /// <summary>
    /// Where every comma parts two numbers, a point is a decimal point. Otherwise numbers are spelt as elsewhere in the file.
    /// </summary>
    private static double[] ParseNumbers(string list, int count, Func<string, double?> readNumber)
    {
        var isPlain = count > 1 && !list.Contains(';') && list.Count(',') == count - 1;
        var separator =
            isPlain ? ","
            : count == 1 || list.Contains(';') ? ";"
            : ", ";
        var parts = list.Split(separator, StringSplitOptions.TrimEntries);
        if (parts.Length != count)
        {
            return [];
        }

        var numbers = Array.ConvertAll(parts, part => isPlain ? ReadWithPoint(part) : readNumber(part));
        return numbers.All(number => number is double known && NumberRange.Any.Contains(known))
            ? Array.ConvertAll(numbers, number => number!.Value)
            : [];
    }

    private static double? ReadWithPoint(string text) =>
        NumberText.TryParse(text, out var plain) ? plain : NumberSpelling.Read(text)?.WithPoint;

    private static Distribution? Create(string kind, double[] numbers) =>
        (kind, numbers) switch
        {
            ("uniform", [var low, var high]) => new Uniform(low, high),
            ("normal", [var mean, var deviation]) => new Normal(mean, deviation),
            ("lognormal", [var mean, var deviation]) => new Lognormal(mean, deviation),
            ("triangular", [var low, var mode, var high]) => new Triangular(low, mode, high),
            ("poisson", [var mean]) => new Poisson(mean),
            ("gamma", [var mean, var deviation]) => new Gamma(mean, deviation),
            ("negbinomial", [var mean, var deviation]) => new NegativeBinomial(mean, deviation),
            _ => null,
        };

    private static string? FlawOf(Distribution distribution, NumberRange range) =>
        distribution switch
        {
            Uniform uniform when uniform.Low > uniform.High => "low must not be above high",
            Uniform uniform when !range.Contains(uniform.Low) => "low must not be negative in this column",
            Triangular shape when shape.Low > shape.Mode || shape.Mode > shape.High => "the mode must lie between low and high",
            Triangular shape when !range.Contains(shape.Low) => "low must not be negative in this column",
            Normal { Deviation: < 0 } or Lognormal { Deviation: < 0 } or Gamma { Deviation: < 0 } => "sd must not be negative",
            Normal { Mean: < 0 } => "the mean must not be negative, since negative draws become 0",
            Lognormal { Mean: <= 0 } or Gamma { Mean: <= 0 } or NegativeBinomial { Mean: <= 0 } => "the mean must be above 0",
            NegativeBinomial counts when counts.Deviation <= Math.Sqrt(counts.Mean) =>
                "sd squared must be above the mean; for less spread, use poisson or gamma",
            Poisson { Mean: < 0 } => "the mean must not be negative",
            _ => null,
        };
}
