using Stockroute.Tables.Columns;

namespace Stockroute.Cases.Format;

/// <summary>
/// A column of numbers, which adds itself to its table. A case keeps the values of a <see cref="StoredNumber"/>; any other has a
/// reader of its own.
/// </summary>
internal class NumberDefinition : ColumnDefinition
{
    public NumberDefinition(TableDefinition table, string name, NumberRange range)
        : base(name)
    {
        Table = table;
        Range = range;
        table.Add(this);
    }

    public TableDefinition Table { get; }

    public NumberRange Range { get; }

    public override string Note =>
        TakesForecast ? $"{Help} A number, a distribution such as normal(100, 20), or forecast to take it from the sheet history."
        : TakesDistributions ? $"{Help} A number, or a distribution such as normal(100, 20)."
        : Help;

    /// <summary>Where no row gives a value. NaN stands for "does not apply".</summary>
    public double Default { get; init; }

    /// <summary>The product's size takes the place of <see cref="Default"/>.</summary>
    public bool DefaultsToSize { get; init; }

    /// <summary>Set if the value cannot vary by some of its table's keys.</summary>
    public ForbiddenKeys? Forbids { get; init; }

    public bool TakesYesAndNo { get; init; }

    public RowChoice Rows { get; init; }

    public virtual bool TakesDistributions => false;

    public virtual bool TakesForecast => false;
}

/// <summary>Which rows give a column's values.</summary>
internal enum RowChoice
{
    All,
    WithProduct,
    WithoutProduct,
}

/// <summary>The keys that a row must leave empty if it fills a column, and the reason that a fault gives.</summary>
internal sealed record ForbiddenKeys(IReadOnlyList<string> Keys, string Reason);
