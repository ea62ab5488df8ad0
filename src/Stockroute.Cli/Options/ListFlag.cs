using System.CommandLine;
using System.Globalization;
using System.Numerics;

namespace Stockroute.Cli.Options;

/// <summary>Numbers with commas between them.</summary>
internal sealed class ListFlag<T>(string name, string description, string expected, Func<T, bool> accepts, IReadOnlyList<T> usual)
    : IFlags
    where T : struct, INumber<T>
{
    private readonly Option<T[]?> option = CheckedOption.Parsed(
        name,
        "LIST",
        $"{description} Default: {string.Join(',', usual)}.",
        $"{expected}, with commas between them",
        text => Parse(text, accepts)
    );

    public void AddTo(Command command) => command.Add(option);

    public IReadOnlyList<T> Read(ParseResult parsed) => parsed.GetValue(option) is { Length: > 0 } given ? given : usual;

    private static T[]? Parse(string text, Func<T, bool> accepts)
    {
        T? Number(string part) =>
            T.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && accepts(value) ? value : null;
        T?[] values = [.. text.Split(',').Select(Number)];
        return values.Contains(null) ? null : [.. values.Select(value => value!.Value).Distinct()];
    }
}
