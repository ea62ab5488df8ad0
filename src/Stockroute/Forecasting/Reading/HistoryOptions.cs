using Stockroute.Tables.Spellings;

namespace Stockroute.Forecasting.Reading;

/// <summary>How to turn rows into periods. What is not given follows the data.</summary>
/// <param name="Length">Of a period.</param>
/// <param name="Start">The first day of any one period.</param>
/// <param name="IsMissingUnknown">Whether a period without a row is unknown, and not 0.</param>
internal sealed record HistoryOptions(PeriodLength? Length = null, DateOnly? Start = null, bool IsMissingUnknown = false);
