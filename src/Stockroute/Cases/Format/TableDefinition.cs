using Stockroute.Tables.Columns;

namespace Stockroute.Cases.Format;

/// <summary>What the case format says of one table. It starts with its keys, and its other columns add themselves.</summary>
internal sealed class TableDefinition(string name)
{
    private readonly List<ColumnDefinition> columns = [];

    public string Name => name;

    /// <summary>With any other columns of names.</summary>
    public required IEnumerable<ColumnDefinition> Keys
    {
        init => columns.AddRange(value);
    }

    public IReadOnlyList<ColumnDefinition> Columns => columns;

    public bool IsRequired { get; init; }

    /// <summary>The column that lists the names which other tables may use, if it has one.</summary>
    public string? Lists { get; init; }

    /// <summary>An empty site stands for every site with this role, or without one for every site.</summary>
    public SiteRole? EmptySite { get; init; }

    /// <summary>Its places are lanes, and not sites.</summary>
    public bool IsByLane { get; init; }

    /// <summary>What the numbers are, if the table has a column for each period and does not say.</summary>
    public WideMeasure? WideMeasure { get; init; }

    public ColumnDefinition? Find(string column) => columns.Find(known => known.Name == column);

    /// <summary>A second reading of a column is no further column.</summary>
    public void Add(NumberDefinition column) => columns.AddRange(Find(column.Name) is null ? [column] : []);
}
