using System.Collections.Immutable;
using Stockroute.Tables.Files;
using Stockroute.Tables.Spellings;

namespace Stockroute;

/// <summary>
/// A table of a case, a history, a state or observations, with the name and columns that it would have as a file.
/// </summary>
public sealed class InputTable
{
    private readonly ImmutableList<IReadOnlyList<object?>> rows;

    /// <summary>A table without rows.</summary>
    public InputTable(string name, params IEnumerable<string> columns)
        : this(name, [.. columns], rows: []) { }

    private InputTable(string name, IReadOnlyList<string> columns, ImmutableList<IReadOnlyList<object?>> rows)
    {
        Name = name;
        Columns = columns;
        this.rows = rows;
    }

    /// <summary>Such as <c>demand</c>.</summary>
    public string Name { get; }

    /// <summary>The header.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>A fault calls the first of these row 2, as a spreadsheet would.</summary>
    public IReadOnlyList<IReadOnlyList<object?>> Rows => rows;

    /// <summary>A copy with one more row. A cell is text, a number, a date, true or false, or null if it is empty.</summary>
    public InputTable Row(params ReadOnlySpan<object?> cells) => new(Name, Columns, rows.Add([.. cells]));

    internal MemoryTable ToMemoryTable() => new(Name, Columns, rows);

    internal TableFile ToFile(Conventions conventions) =>
        new(Name, conventions) { Content = MemoryRows.ContentOf(ToMemoryTable()) };
}
