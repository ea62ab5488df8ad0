using Stockroute.Tables.Columns;

namespace Stockroute.Cases.Format;

/// <summary>Every setting of a case, each declared once, for reading, export and a workbook's notes.</summary>
internal static class SettingFormat
{
    public const string Table = "settings";

    private static readonly List<SettingDefinition> Declared = [];

    public static IReadOnlyList<SettingDefinition> All => Declared;

    public static IReadOnlyList<string> Names => Declared.ConvertAll(setting => setting.Name);

    public static readonly SettingDefinition Periods = new(Declared, "periods")
    {
        Help = "How many periods to plan. Required.",
        Range = NumberRange.Whole(1, Limits.Periods),
        Get = settings => settings.Periods,
        Set = (settings, value) => settings with { Periods = (int)value },
    };

    public static readonly SettingDefinition Start = new(Declared, "start")
    {
        Help = "The date on which period 1 starts, if periods are to have dates.",
    };

    public static readonly SettingDefinition PeriodLength = new(Declared, "period_length")
    {
        Help = "With a start, or a history: day, week, month or quarter.",
        Choices = ["day", "week", "month", "quarter"],
        OtherSpellings = ["daily", "weekly", "monthly", "quarterly", "days", "weeks", "months", "quarters"],
    };

    public static readonly SettingDefinition OrderTiming = new(Declared, "timing")
    {
        Help =
            "before_demand: production, and shipments that take time, are decided before the period's demand is known. "
            + "Default: after_demand.",
        Choices = ["after_demand", "before_demand"],
        Get = settings => (int)settings.Timing,
        Set = (settings, value) => settings with { Timing = (Timing)value },
    };

    public static readonly SettingDefinition HorizonEnding = new(Declared, "ending")
    {
        Help = "continue: business goes on after the last period, so stock is not run down. Default: stop.",
        Choices = ["stop", "continue"],
        Get = settings => (int)settings.Ending,
        Set = (settings, value) => settings with { Ending = (Ending)value },
    };

    public static readonly SettingDefinition Currency = new(Declared, "currency")
    {
        Help = "Shown with amounts of money, such as EUR or $.",
    };

    public static readonly SettingDefinition Missing = new(Declared, "missing")
    {
        Help = "What a period without a row in the history sold: zero, or unknown. Default: zero.",
        Choices = ["zero", "unknown"],
        Get = settings => settings.IsMissingUnknown ? 1 : 0,
        Set = (settings, value) => settings with { IsMissingUnknown = value == 1 },
    };

    public static readonly SettingDefinition Discount = new(Declared, "discount")
    {
        Help = "Money in each period counts this many times that of the one before. Default: 1.",
        Range = NumberRange.PositiveShare,
        Get = settings => settings.Discount,
        Set = (settings, value) => settings with { Discount = value },
    };

    public static readonly SettingDefinition RiskWeight = new(Declared, "risk_weight")
    {
        Help = "From 0, for the best mean profit, to 1, for the best profit in bad outcomes. Default: 0.",
        Range = NumberRange.Share,
        Get = settings => settings.RiskWeight,
        Set = (settings, value) => settings with { RiskWeight = value },
    };

    public static readonly SettingDefinition RiskTail = new(Declared, "risk_tail")
    {
        Help = "The share of outcomes that count as bad. Default: 0.05.",
        Range = NumberRange.PositiveShare,
        Get = settings => settings.RiskTail,
        Set = (settings, value) => settings with { RiskTail = value },
    };

    public static readonly SettingDefinition Samples = new(Declared, "samples")
    {
        Help =
            "Leave it empty to plan for the distributions themselves. "
            + "With a number, the plan is for that many draws in each period.",
        Range = NumberRange.Whole(1, Limits.Samples),
        Get = settings => settings.Samples,
        Set = (settings, value) => settings with { Samples = (int)value },
    };

    public static readonly SettingDefinition SamplingMethod = new(Declared, "sampling")
    {
        Help = "latin spreads the draws evenly, and iid does not. Default: latin.",
        Choices = ["latin", "iid"],
        Get = settings => (int)settings.Sampling,
        Set = (settings, value) => settings with { Sampling = (Sampling)value },
    };

    public static readonly SettingDefinition Seed = new(Declared, "seed")
    {
        Help = "A whole number that selects the draws. Default: 1.",
    };

    public static readonly SettingDefinition DemandCorrelation = new(Declared, "demand_correlation")
    {
        Help = "How closely a period's demands move together, from 0 to 1. Default: 0.",
        Range = NumberRange.Share,
        Get = settings => settings.DemandCorrelation,
        Set = (settings, value) => settings with { DemandCorrelation = value },
    };

    public static readonly SettingDefinition DecimalMark = new(Declared, "decimal_mark")
    {
        Help = "point or comma. Needed only where text such as 1,234 could be read both ways.",
        Choices = ["point", "comma"],
        OtherSpellings = [".", ","],
    };

    public static readonly SettingDefinition DateOrder = new(Declared, "date_order")
    {
        Help = "dmy or mdy. Needed only where text such as 03/04/2027 could be read both ways.",
        Choices = ["dmy", "mdy"],
    };
}
