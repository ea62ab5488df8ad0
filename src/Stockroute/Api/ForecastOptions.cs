using Stockroute.Cases.Reading;
using Stockroute.Tables.Spellings;

namespace Stockroute;

/// <summary>The periods that sales are summed to.</summary>
public enum ForecastPeriod
{
    /// <summary>Days.</summary>
    Day,

    /// <summary>From Monday, unless the history or its case has weeks of its own.</summary>
    Week,

    /// <summary>Calendar months.</summary>
    Month,

    /// <summary>Calendar quarters.</summary>
    Quarter,
}

/// <summary>How a sales history is read. What is not given follows its case, if it has one, or else the data.</summary>
public sealed record ForecastOptions
{
    /// <summary>No shorter than the history's own.</summary>
    public ForecastPeriod? PeriodLength { get; init; }

    /// <summary>Whether a period without a row is unknown, and not 0.</summary>
    public bool? MissingIsUnknown { get; init; }

    internal HistoryRequest ToRequest() => new((PeriodLength?)PeriodLength, MissingIsUnknown);
}
