using Stockroute.Tables.Columns;

namespace Stockroute.Cases.Format;

/// <summary>What the case format says of one setting. One without <see cref="Set"/> has a reader of its own.</summary>
internal sealed record SettingDefinition(string Name, string Help)
{
    /// <summary>For a number.</summary>
    public NumberRange? Range { get; init; }

    /// <summary>For a word, in the order of its enum. Its value is then its position here.</summary>
    public IReadOnlyList<string>? Choices { get; init; }

    /// <summary>Further lists of the choices, one after another.</summary>
    public IReadOnlyList<string> OtherSpellings { get; init; } = [];

    public Func<Settings, double>? Get { get; init; }

    public Func<Settings, double, Settings>? Set { get; init; }
}

/// <summary>Every setting of a case, each declared once, for reading, export and a workbook's notes.</summary>
internal static class SettingFormat
{
    public const string Table = "settings";

    private static readonly List<SettingDefinition> Declared = [];

    public static IReadOnlyList<SettingDefinition> All => Declared;

    public static IReadOnlyList<string> Names => Declared.ConvertAll(setting => setting.Name);

    public static SettingDefinition Periods { get; } =
        Add(
            new("periods", "How many periods to plan. Required.")
            {
                Range = NumberRange.Whole(1, Limits.Periods),
                Get = settings => settings.Periods,
                Set = (settings, value) => settings with { Periods = (int)value },
            }
        );

    public static SettingDefinition Start { get; } =
        Add(new("start", "The date on which period 1 starts, if periods are to have dates."));

    public static SettingDefinition PeriodLength { get; } =
        Add(
            new("period_length", "With a start: day, week, month or quarter.")
            {
                Choices = ["day", "week", "month", "quarter"],
                OtherSpellings = ["daily", "weekly", "monthly", "quarterly", "days", "weeks", "months", "quarters"],
                Get = settings => (int)settings.Calendar!.Length,
            }
        );

    public static SettingDefinition Discount { get; } =
        Add(
            new("discount", "Money in each period counts this many times that of the one before. Default: 1.")
            {
                Range = NumberRange.PositiveShare,
                Get = settings => settings.Discount,
                Set = (settings, value) => settings with { Discount = value },
            }
        );

    public static SettingDefinition RiskWeight { get; } =
        Add(
            new("risk_weight", "From 0, for the best mean profit, to 1, for the best profit in bad outcomes. Default: 0.")
            {
                Range = NumberRange.Share,
                Get = settings => settings.RiskWeight,
                Set = (settings, value) => settings with { RiskWeight = value },
            }
        );

    public static SettingDefinition RiskTail { get; } =
        Add(
            new("risk_tail", "The share of outcomes that count as bad. Default: 0.05.")
            {
                Range = NumberRange.PositiveShare,
                Get = settings => settings.RiskTail,
                Set = (settings, value) => settings with { RiskTail = value },
            }
        );

    public static SettingDefinition Samples { get; } =
        Add(
            new(
                "samples",
                "Leave it empty to plan for the distributions themselves. "
                    + "With a number, the plan is for that many draws in each period."
            )
            {
                Range = NumberRange.Whole(1, Limits.Samples),
                Get = settings => settings.Samples,
                Set = (settings, value) => settings with { Samples = (int)value },
            }
        );

    public static SettingDefinition SamplingMethod { get; } =
        Add(
            new("sampling", "latin spreads the draws evenly, and iid does not. Default: latin.")
            {
                Choices = ["latin", "iid"],
                Get = settings => (int)settings.Sampling,
                Set = (settings, value) => settings with { Sampling = (Sampling)value },
            }
        );

    public static SettingDefinition Seed { get; } = Add(new("seed", "A whole number that selects the draws. Default: 1."));

    public static SettingDefinition DemandCorrelation { get; } =
        Add(
            new("demand_correlation", "How closely a period's demands move together, from 0 to 1. Default: 0.")
            {
                Range = NumberRange.Share,
                Get = settings => settings.DemandCorrelation,
                Set = (settings, value) => settings with { DemandCorrelation = value },
            }
        );

    public static SettingDefinition DecimalMark { get; } =
        Add(
            new("decimal_mark", "point or comma. Needed only where text such as 1,234 could be read both ways.")
            {
                Choices = ["point", "comma"],
                OtherSpellings = [".", ","],
            }
        );

    public static SettingDefinition DateOrder { get; } =
        Add(
            new("date_order", "dmy or mdy. Needed only where text such as 03/04/2027 could be read both ways.")
            {
                Choices = ["dmy", "mdy"],
            }
        );

    private static SettingDefinition Add(SettingDefinition setting)
    {
        Declared.Add(setting);
        return setting;
    }
}
