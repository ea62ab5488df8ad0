using System.Runtime.CompilerServices;
using Stockroute.Tables.Columns;
using Stockroute.Tables.Rows;
using Sylvan.Data.Csv;

namespace Stockroute.Tables.Files;

/// <summary>
/// The rows of CSV text. Sylvan numbers them as a spreadsheet does: a blank line is a row, and a line break inside
/// quotes does not start one. A quote is special only at the start of a cell, so <c>5" pipe</c> is a name.
/// </summary>
internal sealed class CsvRows(TextReader text, char delimiter, int expectedRows) : IRowSource
{
    private const char Undecodable = '\uFFFD';

    private CsvDataReader? reader;

    /// <summary>The row's cells, if they are not simply the reader's fields.</summary>
    private List<string>? rejoined;

    public int ExpectedRows => expectedRows;

    public int Row { get; private set; }

    public int CellCount { get; private set; }

    public RowProblem? Problem { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<char> Cell(int position) =>
        CellText.Trim(rejoined is null ? reader!.GetFieldSpan(position) : rejoined[position]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Next()
    {
        while (Problem is null && Read())
        {
            if (Problem is not null || Inspect())
            {
                return true;
            }
        }

        return false;
    }

    public void Dispose()
    {
        reader?.Dispose();
        text.Dispose();
    }

    private bool Read()
    {
        Row++;
        rejoined = null;
        CellCount = 0;
        try
        {
            reader ??= CreateReader();
            return reader.Read();
        }
        catch (CsvRecordTooLargeException large)
        {
            Problem = new RowProblem(
                large.FieldOrdinal,
                $"the row is longer than {FileLimits.RowLength} characters; is a quote (\") left open?"
            );
        }
        catch (CsvFormatException malformed)
        {
            Problem = UnclosedQuote(Math.Max(0, malformed.FieldOrdinal));
        }

        return true;
    }

    private CsvDataReader CreateReader()
    {
        var options = new CsvDataReaderOptions
        {
            HasHeaders = false,
            Delimiter = delimiter,

            // By default a row that starts with # would be dropped as a comment.
            Comment = '\u001E',
            MaxBufferSize = FileLimits.RowLength,
        };
        return CsvDataReader.Create(text, options);
    }

    private static RowProblem UnclosedQuote(int cell) =>
        new(cell, "a quote (\") opens here and is never closed, or not closed at the end of the cell");

    /// <summary>Says whether the row holds anything.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Inspect()
    {
        CellCount = reader!.RowFieldCount;
        ReadOnlySpan<char> record = reader.GetRawRecordSpan();
        if (record.IndexOfAny(Undecodable, '\0', '"') >= 0)
        {
            InspectCells(hasSpacedQuote: record.Contains(" \"", StringComparison.Ordinal));
        }

        if (record.Contains('('))
        {
            RejoinDistributions();
        }

        for (int cell = 0; cell < CellCount; cell++)
        {
            if (!Cell(cell).IsEmpty)
            {
                return true;
            }
        }

        return Problem is not null;
    }

    private void InspectCells(bool hasSpacedQuote)
    {
        for (int cell = 0; cell < CellCount; cell++)
        {
            if (Cell(cell).ContainsAny(Undecodable, '\0'))
            {
                Problem ??= new RowProblem(
                    cell,
                    "this is not text in the file's encoding; save the file as \"CSV UTF-8\", or give the right --encoding"
                );
            }
        }

        if (hasSpacedQuote)
        {
            Rejoin();
        }
    }

    /// <summary>People leave out the quotes round <c>normal(100, 20)</c>, but its brackets show where it ends.</summary>
    private void RejoinDistributions()
    {
        List<string> cells = [.. Enumerable.Range(0, CellCount).Select(cell => rejoined?[cell] ?? reader!.GetString(cell))];
        for (int first = 0; first < cells.Count; first++)
        {
            bool isCutShort = DistributionText.IsCutShort(cells[first]);
            int last = isCutShort ? cells.FindIndex(first, cell => cell.Contains(')')) : -1;
            if (last > 0)
            {
                cells[first] = string.Join(delimiter, cells[first..(last + 1)]);
                cells.RemoveRange(first + 1, last - first);
            }
        }

        rejoined = cells;
        CellCount = cells.Count;
    }

    /// <summary>People type a space before an opening quote, and the reader then splits the quoted text at its commas.</summary>
    private void Rejoin()
    {
        var cells = new List<string>();
        for (int field = 0; field < CellCount; field++)
        {
            string cell = reader!.GetString(field);
            if (cell.StartsWith(' ') && cell.TrimStart().StartsWith('"'))
            {
                while (cell.Count('"') % 2 == 1 && field + 1 < CellCount)
                {
                    cell += delimiter + reader.GetString(++field);
                }

                cell = cell.Trim();
                bool isClosed = cell.Count('"') % 2 == 0 && cell.EndsWith('"');
                Problem ??= isClosed ? null : UnclosedQuote(cells.Count);
                cell = isClosed ? cell[1..^1].Replace("\"\"", "\"", StringComparison.Ordinal) : cell;
            }

            cells.Add(cell);
        }

        rejoined = cells;
        CellCount = cells.Count;
    }
}
