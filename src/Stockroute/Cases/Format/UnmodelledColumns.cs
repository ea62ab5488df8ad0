using System.Text.RegularExpressions;
using Stockroute.Tables.Columns;

namespace Stockroute.Cases.Format;

/// <summary>Tells a column that was meant to shape the plan from one that holds remarks.</summary>
internal static partial class UnmodelledColumns
{
    public static UnknownTitles Titles { get; } = new(["site", "product", "period", "scenario"], WarningOf);

    private static string? WarningOf(string title)
    {
        string words = Breaks().Replace(title, " ");
        if (Uncertainty().IsMatch(words))
        {
            return "looks like an uncertainty, but the plan ignores it and takes the values as certain; "
                + "write a distribution such as normal(100, 20), or give demand an sd";
        }

        return Rule().IsMatch(words) ? "looks like a planning rule, but the plan ignores it and does not keep to it" : null;
    }

    [GeneratedRegex(@"[\W_]+|(?<=\p{Ll})(?=\p{Lu})")]
    private static partial Regex Breaks();

    [GeneratedRegex(
        @"\b(sd|std\w*|sigma|cv|cov|mape|mad|rmse|varia(nce|tion|bility)|deviation|error"
            + @"|uncertain\w*|spread|volatility|p\d\d|low|high)\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Uncertainty();

    [GeneratedRegex(
        @"\b(set ?up|change ?over|safety|buffer|min(imum)?|max(imum)?|moq|eoq|rop|lot|batch|multiple|pallet|pack"
            + @"|rounding|re ?order|shelf|expir\w*"
            + @"|service|fill|yield|scrap|fixed|order(ing)? cost|lead ?time|capacity|limit|cost|price"
            + @"|penalty|whole|integer|cover|target|discount)\b"
            + "|safetystock|lotsize|batchsize|shelflife|setupcost|minorder|servicelevel|fillrate",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Rule();
}
