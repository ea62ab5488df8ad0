using Stockroute.Cases.Format;
using Stockroute.Distributions;
using Stockroute.Forecasting.Reading;
using Stockroute.Tables;
using Stockroute.Tables.Columns;

namespace Stockroute.Cases.Reading;

/// <summary>Reads the cells of every table that <see cref="CaseFormat"/> declares.</summary>
internal sealed class CaseTables
{
    public static readonly string[] TableNames =
    [
        SettingFormat.Table,
        .. CaseFormat.Tables.Select(table => table.Name),
        SalesTable.Name,
    ];

    private readonly OrderedDictionary<TableDefinition, Table> tables = [];

    /// <summary>By the table that lists them.</summary>
    private readonly Dictionary<string, Names> names = [];

    public CaseTables(ITableSource source, Findings findings, Func<Need, PeriodColumn> periodColumn)
    {
        foreach (TableDefinition definition in CaseFormat.Tables)
        {
            names[definition.Name] = new Names();
            Column[] columns = [.. definition.Columns.Select(column => ColumnOf(column, periodColumn))];
            var table = new Table(definition.Name, findings, columns, UnmodelledColumns.Titles)
            {
                WideMeasure = definition.WideMeasure,
            };
            source.Fill(table, definition.IsRequired);
            Conclude(definition, table);
            tables[definition] = table;
        }
    }

    public Names ProductNames => names[CaseFormat.Products.Name];

    public Names ScenarioNames => names[CaseFormat.Scenarios.Name];

    public Table Products => this[CaseFormat.Products];

    public Table Sites => this[CaseFormat.Sites];

    public Table Scenarios => this[CaseFormat.Scenarios];

    public Table Lanes => this[CaseFormat.Lanes];

    public Table Recipes => this[CaseFormat.Recipes];

    public Table Demand => this[CaseFormat.Demand];

    /// <summary>Every table but the settings.</summary>
    public IReadOnlyList<Table> All => tables.Values;

    public bool HasForecasts =>
        Demand
            .Columns.OfType<NumberColumn>()
            .Any(column =>
                column.HasDistributions && Enumerable.Range(0, Demand.Count).Any(row => column.DistributionAt(row) is FromHistory)
            );

    public Table this[TableDefinition definition] => tables[definition];

    private Column ColumnOf(ColumnDefinition column, Func<Need, PeriodColumn> periodColumn) =>
        column switch
        {
            NumberDefinition number => new NumberColumn(column.Name, number.Range, column.Need)
            {
                Synonyms = column.Synonyms,
                TakesDistributions = number.TakesDistributions,
                TakesForecast = number.TakesForecast,
                TakesYesAndNo = number.TakesYesAndNo,
                IsTimeless = number.Forbids?.Keys.Contains("period") == true,
            },
            NameDefinition key => new NameColumn(column.Name, NamesOf(key), column.Need)
            {
                Synonyms = column.Synonyms,
                IsKey = key.ListedIn is not null,
            },
            _ => periodColumn(column.Need),
        };

    private Names NamesOf(NameDefinition key) =>
        key is { ListedIn: string table, LooksAhead: false } ? names[table] : new Names();

    private void Conclude(TableDefinition definition, Table table)
    {
        Names listed = names[definition.Name];
        bool isEmpty = table.Count == 0 || (definition.Lists is not null && listed.Count == 0);
        if (definition.IsRequired && !table.IsIncomplete && isEmpty)
        {
            string? column = table.Count == 0 ? null : definition.Lists;
            string message = column is null ? "this required table has no rows" : $"no row names a {column}";
            table.Findings.Fault(
                table.File,
                null,
                column,
                table.LeftOut > 0 ? $"{message} for the periods to be planned" : message
            );
            table.IsIncomplete = true;
        }

        // If the table lost rows, any name passes: its every use would otherwise be a fault as well.
        if (definition.Lists is string kind && !table.IsIncomplete)
        {
            listed.Close($"a {kind} in {table.File}");
        }
    }
}
