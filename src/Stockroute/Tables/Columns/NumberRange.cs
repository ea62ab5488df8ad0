using System.Runtime.CompilerServices;
using Stockroute.Tables.Spellings;

namespace Stockroute.Tables.Columns;

/// <summary>The numbers that a cell may hold, and how a message says so.</summary>
internal sealed class NumberRange(double least, double most, bool whole, string rule)
{
    public static NumberRange Any { get; } = new(-FileLimits.Magnitude, FileLimits.Magnitude, whole: false, "");

    public static NumberRange NotNegative { get; } = new(0, FileLimits.Magnitude, whole: false, "must not be negative");

    /// <summary>A limit may be as large as people care to write "none".</summary>
    public static NumberRange Limit { get; } = new(0, double.MaxValue, whole: false, "must not be negative");

    public static NumberRange Share { get; } = new(0, 1, whole: false, "must be from 0 to 1");

    public static NumberRange PositiveShare { get; } = new(double.Epsilon, 1, whole: false, "must be above 0 and at most 1");

    public static NumberRange Whole(int least, int most) =>
        new(least, most, whole: true, $"must be a whole number from {least} to {most}");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Contains(double value) => value >= least && value <= most && (!whole || value == Math.Floor(value));

    /// <summary>Why the text, which is this number or none, is not a number in this range.</summary>
    public string Objection(ReadOnlySpan<char> text, double? number)
    {
        if (number is not double value)
        {
            var word = text.TrimStart("+-");
            var advice =
                word.StartsWith("inf", StringComparison.OrdinalIgnoreCase) ? "; for no limit, leave the cell empty"
                : word.IsEmpty ? "; write 0, or leave the cell empty"
                : "";
            return $"{Spelling.Quote(text)} is not a number{advice}";
        }

        return Math.Abs(value) > FileLimits.Magnitude && most == FileLimits.Magnitude
            ? $"{Spelling.Quote(text)} is too large: numbers go up to 1e18, and an empty limit is no limit"
            : $"{rule}, but is {Spelling.Quote(text)}";
    }
}
