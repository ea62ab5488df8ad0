using Stockroute.Tables.Columns;

namespace Stockroute.Cases.Format;

/// <summary>What the case format says of one column.</summary>
internal abstract class ColumnDefinition(string name)
{
    public string Name => name;

    /// <summary>What it means, for a planner.</summary>
    public required string Help { get; init; }

    /// <summary>On its title in a workbook.</summary>
    public virtual string Note => Help;

    public Need Need { get; init; }

    /// <summary>The titles that ERP exports give it.</summary>
    public IReadOnlyList<string> Synonyms { get; init; } = [];
}

/// <summary>A column of names.</summary>
internal sealed class NameDefinition(string name) : ColumnDefinition(name)
{
    /// <summary>The table that lists the names which it may hold. Such a column is a key.</summary>
    public string? ListedIn { get; init; }

    /// <summary>It may name what only a later row of its own table lists, so it is checked once that is read.</summary>
    public bool LooksAhead { get; init; }

    /// <summary>For a column that no table lists.</summary>
    public IReadOnlyList<string>? Choices { get; init; }
}

/// <summary>The column that says which periods a row is for.</summary>
internal sealed class PeriodDefinition() : ColumnDefinition("period");
