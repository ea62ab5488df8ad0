using Stockroute.Cases.Draws;
using Stockroute.Forecasting;
using Stockroute.Forecasting.Reading;
using Stockroute.Tables;
using Stockroute.Tables.Columns;
using Stockroute.Tables.Files;
using Stockroute.Tables.Spellings;

namespace Stockroute.Cases.Reading;

/// <summary>A sales history, and the rows that it was read from.</summary>
internal sealed record CaseHistory(SalesTable Rows, SalesHistory Sales)
{
    public Findings Findings => Rows.Table.Findings;

    /// <summary>From a file of its own.</summary>
    /// <exception cref="InvalidCaseException">It has faults.</exception>
    public static CaseHistory Read(TableFile file, HistoryOptions options) => Of(RowsOf(file), options);

    /// <exception cref="InvalidCaseException">Its numbers or dates can be read in two ways.</exception>
    public static SalesTable RowsOf(TableFile file)
    {
        var rows = new SalesTable(new Findings());

        // A file on its own has no settings, so flags take their place.
        static TableFault WithFlags(TableFault doubt) =>
            doubt with
            {
                Message = doubt
                    .Message.Replace("add the setting date_order", "give --date-order", StringComparison.Ordinal)
                    .Replace("add the setting decimal_mark", "give --decimal-mark", StringComparison.Ordinal),
            };
        file.Fill(rows.Table).Select(WithFlags).ToList().ThrowIfAny();
        return rows;
    }

    /// <exception cref="InvalidCaseException">It has faults, or the case has none.</exception>
    public static CaseHistory Read(CaseFiles files, Conventions conventions, HistoryOptions options) =>
        Of(RowsOf(files, conventions), options);

    /// <exception cref="InvalidCaseException">The cells have faults.</exception>
    public static SalesTable RowsOf(CaseFiles files, Conventions conventions)
    {
        var dialects = new Dialects();
        for (bool isFirst = true; ; isFirst = false)
        {
            ITableSource source = files.HistorySource(dialects, out Findings findings);
            var rows = new SalesTable(findings);
            source.Fill(rows.Table, required: true);
            bool mustReadAgain = dialects.Settle(conventions, out List<TableFault> doubts);
            doubts.ThrowIfAny();
            if (!mustReadAgain || !isFirst)
            {
                dialects.Report(findings, conventions);
                findings.ThrowIfFaulty();
                return rows;
            }
        }
    }

    /// <summary>Of the sales before a day, in any order, so that later rows can be added. Saved policies hold it.</summary>
    public long HashBefore(DateOnly day)
    {
        DrawKey[] sites = [.. Rows.Site.Names.All.Prepend("").Select(DrawKey.Of(0).With)];
        long[] products = [.. Rows.Product.Names.All.Prepend("").Select(name => Bits(DrawKey.Of(0).With(name)))];
        long hash = 1;
        for (int row = 0; row < Rows.Table.Count; row++)
        {
            if (
                Rows.Date[row]?.First is DateOnly date
                && date < day
                && Rows.Quantity[row] is not (0 or double.NaN) and double quantity
            )
            {
                DrawKey key = sites[Rows.Site[row] + 1].With(products[Rows.Product[row] + 1]).With(date.DayNumber);
                hash = unchecked(hash + Bits(key.With(BitConverter.DoubleToInt64Bits(quantity))));
            }
        }

        return hash;
    }

    private static long Bits(DrawKey key) => (long)(key.Share(0) * (1L << 52));

    private static CaseHistory Of(SalesTable rows, HistoryOptions options) =>
        new HistoryReader(rows, options).Read() is SalesHistory sales
            ? new CaseHistory(rows, sales)
            : throw rows.Table.Findings.ToException();
}
