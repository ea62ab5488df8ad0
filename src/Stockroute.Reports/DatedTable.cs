using Stockroute.Tables.Spellings;

namespace Stockroute.Reports;

/// <summary>Gives each period of a table its first day, in a column <c>date</c> after it or else in its place.</summary>
internal sealed class DatedTable(ITableWriter inner, PeriodCalendar calendar, bool inPlace) : ITableWriter
{
    public static ResultTable Of(ResultTable table, PeriodCalendar? calendar, bool inPlace = false)
    {
        if (calendar is null || table.Write is not { } write)
        {
            return table;
        }

        return table with
        {
            Write = inner => write(new DatedTable(inner, calendar, inPlace)),
        };
    }

    public void Header(params ReadOnlySpan<string> columns)
    {
        string[] WithDate(string column) => column == "period" && !inPlace ? [column, "date"] : [column];
        inner.Header([.. columns.ToArray().SelectMany(WithDate)]);
    }

    public void Text(string? text) => inner.Text(text);

    public void Number(double? number) => inner.Number(number);

    public void Date(DateOnly? date) => inner.Date(date);

    public void Period(int? period)
    {
        if (!inPlace)
        {
            inner.Period(period);
        }

        inner.Date(period is int known ? calendar.StartOf(known - 1) : null);
    }

    public void EndRow() => inner.EndRow();
}
