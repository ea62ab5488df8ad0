using Stockroute.Tables.Columns;

namespace Stockroute.Cases.Format;

/// <summary>What a case keeps for every place and product: a column's values, or which of them a table has rows for.</summary>
internal interface IStored
{
    TableDefinition Table { get; }

    /// <summary>Its position among those of its type.</summary>
    int Slot { get; }
}

/// <summary>A column that is looked up for every place and product, and then hashed and sent with the case.</summary>
internal abstract class StoredNumber(TableDefinition table, string name, NumberRange range)
    : NumberDefinition(table, name, range),
        IStored
{
    public int Slot { get; protected init; }

    /// <summary>Rows add up. Otherwise the row with most keys filled counts.</summary>
    public bool IsSummed { get; init; }

    /// <summary>A row counts for the whole season, whatever period or scenario it names.</summary>
    public bool IsFromAnyPeriod { get; init; }

    /// <summary>All products at a place share one value.</summary>
    public bool IsByPlace =>
        Rows == RowChoice.WithoutProduct || Table.Find("product") is null || Forbids?.Keys.Contains("product") == true;
}

/// <summary>Has one value for the whole season, which is looked up in its first period.</summary>
internal sealed class SeasonNumber : StoredNumber
{
    public SeasonNumber(StoredColumns<SeasonNumber> stored, TableDefinition table, string name, NumberRange range)
        : base(table, name, range) => Slot = stored.Add(this);

    /// <summary>It is looked up in the last period instead.</summary>
    public bool IsAtEnd { get; init; }
}

/// <summary>Varies by period, and is known in advance.</summary>
internal sealed class PeriodNumber : StoredNumber
{
    public PeriodNumber(StoredColumns<PeriodNumber> stored, TableDefinition table, string name, NumberRange range)
        : base(table, name, range) => Slot = stored.Add(this);
}

/// <summary>Varies by period and scenario.</summary>
internal sealed class ScenarioNumber : StoredNumber
{
    public ScenarioNumber(StoredColumns<ScenarioNumber> stored, TableDefinition table, string name, NumberRange range)
        : base(table, name, range) => Slot = stored.Add(this);

    /// <summary>A cell may hold a distribution.</summary>
    public bool MayBeRandom { get; init; }

    public override bool TakesDistributions => MayBeRandom;

    public override bool TakesForecast => IsDemand;

    /// <summary>Its draws follow the setting demand_correlation, and an outcome without it counts as 0 in a mean.</summary>
    public bool IsDemand { get; init; }

    /// <summary>It means something only where this is present, so its mean is over those outcomes.</summary>
    public IStored? GoesWith { get; init; }

    /// <summary>What messages call its values, if an observation may give them.</summary>
    public string? ObservedAs { get; init; }
}

/// <summary>The places and products for which a table has a row, whichever values that fills.</summary>
internal sealed class Coverage(TableDefinition table, int slot) : IStored
{
    public TableDefinition Table => table;

    public int Slot => slot;

    /// <summary>Rows do not count in the last period.</summary>
    public bool EndsEarly { get; init; }
}
