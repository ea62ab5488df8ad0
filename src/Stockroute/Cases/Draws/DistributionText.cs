using Stockroute.Cases.Tables;

namespace Stockroute.Cases.Draws;

/// <summary>Reads and checks cells such as <c>normal(100, 20)</c>.</summary>
internal static class DistributionText
{
    private static readonly string[] Kinds = ["uniform", "normal", "lognormal", "triangular", "poisson"];
    private static readonly string[] Parameters = ["low, high", "mean, sd", "mean, sd", "low, mode, high", "mean"];

    public static bool LooksLikeOne(ReadOnlySpan<char> text) => text.IndexOf('(') > 0;

    /// <summary>Returns null, and says why, unless the text is a distribution whose draws suit the range.</summary>
    public static Distribution? Parse(ReadOnlySpan<char> text, NumberRange range, out string objection)
    {
        var bracket = text.IndexOf('(');
        var name = text[..bracket].Trim().ToString();
        var kind = Array.IndexOf(Kinds, name.ToLowerInvariant());
        if (kind < 0)
        {
            objection = $"{Spelling.Quote(name)} is not a distribution{Spelling.Advice(name, Kinds)}";
            return null;
        }

        var numbers = text[^1] == ')' ? ParseNumbers(text[(bracket + 1)..^1]) : [];
        var distribution = Create(Kinds[kind], numbers);
        var flaw = distribution is null
            ? $"write it as {Kinds[kind]}({Parameters[kind]}), with numbers"
            : FlawOf(distribution, range);
        objection = flaw is null ? "" : $"{Spelling.Quote(text)} cannot be drawn: {flaw}";
        return flaw is null ? distribution : null;
    }

    private static double[] ParseNumbers(ReadOnlySpan<char> list)
    {
        var parts = list.ToString().Split(',');
        var numbers = new double[parts.Length];
        for (var i = 0; i < parts.Length; i++)
        {
            if (!NumberText.TryParse(parts[i].AsSpan().Trim(), out numbers[i]) || !NumberRange.Any.Contains(numbers[i]))
            {
                return [];
            }
        }

        return numbers;
    }

    private static Distribution? Create(string kind, double[] numbers) => (kind, numbers) switch
    {
        ("uniform", [var low, var high]) => new Uniform(low, high),
        ("normal", [var mean, var deviation]) => new Normal(mean, deviation),
        ("lognormal", [var mean, var deviation]) => new Lognormal(mean, deviation),
        ("triangular", [var low, var mode, var high]) => new Triangular(low, mode, high),
        ("poisson", [var mean]) => new Poisson(mean),
        _ => null,
    };

    private static string? FlawOf(Distribution distribution, NumberRange range) => distribution switch
    {
        Uniform uniform when uniform.Low > uniform.High => "low must not be above high",
        Uniform uniform when !range.Contains(uniform.Low) => "low must not be negative in this column",
        Triangular shape when shape.Low > shape.Mode || shape.Mode > shape.High => "the mode must lie between low and high",
        Triangular shape when !range.Contains(shape.Low) => "low must not be negative in this column",
        Normal { Deviation: < 0 } or Lognormal { Deviation: < 0 } => "sd must not be negative",
        Normal { Mean: < 0 } => "the mean must not be negative, since negative draws become 0",
        Lognormal { Mean: <= 0 } => "the mean must be above 0",
        Poisson { Mean: < 0 } => "the mean must not be negative",
        _ => null,
    };
}
