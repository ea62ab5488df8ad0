namespace Stockroute.Tables.Columns;

/// <summary>Where a set of tables is kept.</summary>
internal interface ITableSource
{
    /// <summary>Fills the table, or leaves it empty if the source has none of that name.</summary>
    void Fill(Table table, bool required);
}
