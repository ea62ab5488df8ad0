using System.Buffers;
using System.Globalization;
using Stockroute.Tables.Spellings;

namespace Stockroute.Reports;

/// <summary>Streams CSV a cell at a time, the same in every locale and safe to open in a spreadsheet.</summary>
internal sealed class CsvWriter(TextWriter output, bool isExact = false) : ITableWriter
{
    private static readonly SearchValues<char> FormulaStarts = SearchValues.Create("=+-@\t\r\n");
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\t\r\n");

    private bool rowStarted;

    public void Text(string? text)
    {
        StartCell();
        if (string.IsNullOrEmpty(text))
        {
            return;
        }

        // Quotes do not stop a spreadsheet from running a formula; a leading apostrophe does.
        if (FormulaStarts.Contains(text[0]))
        {
            text = "'" + text;
        }

        if (text.AsSpan().ContainsAny(NeedQuotes))
        {
            text = "\"" + text.Replace("\"", "\"\"", StringComparison.Ordinal) + "\"";
        }

        output.Write(text);
    }

    /// <summary>
    /// Twelve digits, which hides the solver's rounding noise, unless it is to be exact. What is unknown leaves the cell empty.
    /// </summary>
    public void Number(double? number)
    {
        StartCell();
        if (number is not { } value || !double.IsFinite(value))
        {
            return;
        }

        Span<char> digits = stackalloc char[32];
        var withoutNegativeZero = value == 0 ? 0 : value;
        withoutNegativeZero.TryFormat(digits, out var length, isExact ? "R" : "G12", CultureInfo.InvariantCulture);
        output.Write(digits[..length]);
    }

    public void Period(int? period) => Number(period);

    public void Date(DateOnly? date) => Text(date is { } known ? PeriodCalendar.Text(known) : null);

    public void EndRow()
    {
        output.Write('\n');
        rowStarted = false;
    }

    public void Header(params ReadOnlySpan<string> columns)
    {
        foreach (var column in columns)
        {
            Text(column);
        }

        EndRow();
    }

    private void StartCell()
    {
        if (rowStarted)
        {
            output.Write(',');
        }

        rowStarted = true;
    }
}
