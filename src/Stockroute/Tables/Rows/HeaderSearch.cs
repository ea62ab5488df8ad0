using Stockroute.Tables.Columns;
using Stockroute.Tables.Spellings;

namespace Stockroute.Tables.Rows;

/// <summary>The row near the top that names most of a table's columns. What stands above it is a title.</summary>
/// <param name="Row">As a spreadsheet numbers it; 0 if the source is empty.</param>
/// <param name="Score">Higher for a better match; it also tells which delimiter a file has.</param>
internal sealed record HeaderSearch(int Row, double Score)
{
    private const int RowsSearched = 20;

    public static HeaderSearch In(IRowSource source, Table table)
    {
        string[] known = [.. table.Columns.Select(column => column.Name)];
        var best = new HeaderSearch(0, -1);
        for (int seen = 0; seen < RowsSearched && source.Next(); seen++)
        {
            var cells = Enumerable.Range(0, Math.Min(source.CellCount, 200)).Select(cell => source.Cell(cell).ToString());
            string[] titles = [.. cells.Where(title => title.Length is > 0 and < 60)];
            int matches =
                titles.Select(table.Titled).OfType<Column>().Distinct().Count() + (titles.Any(WideRows.IsMeasure) ? 1 : 0);

            // Misspelt titles count for a little, and where nothing matches, the first row and the most cells do.
            int slips = titles.Count(title => table.Titled(title) is null && Spelling.SlipOf(title, known) is not null);
            double score = matches + (0.1 * slips);
            score += seen == 0 ? 1e-4 * Math.Min(titles.Length, 100) : 0;
            best = score > best.Score ? new HeaderSearch(source.Row, score) : best;
            if (matches > 1 && matches == titles.Length)
            {
                break;
            }
        }

        return best;
    }
}
