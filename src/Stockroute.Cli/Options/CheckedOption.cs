using System.CommandLine;
using System.Globalization;
using System.Numerics;

namespace Stockroute.Cli.Options;

/// <summary>Options whose complaint about a bad value says what a good one looks like.</summary>
internal static class CheckedOption
{
    /// <summary>A number with a decimal point and no separators, so that 0,5 is refused and never read as 5.</summary>
    public static Option<T?> Number<T>(
        string name,
        string placeholder,
        string description,
        string expected,
        Func<T, bool> accepts
    )
        where T : struct, INumber<T>
    {
        return Parsed(name, placeholder, description, expected, Parse);

        T? Parse(string text)
        {
            var isNumber = T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value);
            return isNumber && T.IsFinite(value) && accepts(value) ? value : null;
        }
    }

    /// <summary>Any text but what looks like the next flag, which means that this one's value was forgotten.</summary>
    public static Option<string?> Path(string name, string placeholder, string description, string expected) =>
        Parsed(name, placeholder, description, expected, text =>
            string.IsNullOrWhiteSpace(text) || text.StartsWith("--", StringComparison.Ordinal) ? null : text
        );

    /// <summary>The parser answers null for a value that it refuses.</summary>
    public static Option<T?> Parsed<T>(
        string name,
        string placeholder,
        string description,
        string expected,
        Func<string, T?> parse
    )
    {
        return new Option<T?>(name)
        {
            HelpName = placeholder,
            Description = description,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                var text = result.Tokens[0].Value;
                var value = parse(text);
                if (value is null)
                {
                    result.AddError($"{name} must be {expected}, not '{text}'.");
                }

                return value;
            },
        };
    }
}
