using Stockroute.Cases.Tables;

namespace Stockroute.Cases.Reading;

/// <summary>The tables of a case and their columns, read in an order in which names are defined before they are used.</summary>
internal sealed class CaseTables
{
    public static readonly string[] TableNames =
        ["settings", "products", "sites", "scenarios", "lanes", "production", "recipes", "stock", "demand", "orders", "arrivals"];

    private readonly ITableSource source;
    private readonly Findings findings;
    private readonly int periods;
    private readonly Calendar? calendar;

    public CaseTables(ITableSource source, Findings findings, int periods, Calendar? calendar)
    {
        this.source = source;
        this.findings = findings;
        this.periods = periods;
        this.calendar = calendar;

        Products = Read("products", required: true, [Product(Need.Header), Amount("size")]);
        Define(ProductNames, Products, "product", required: true);
        Sites = Read("sites", required: true, [
            Site(Need.Header), Period(), new NameColumn("role", new Names(), Need.Header),
            Limit("production_capacity"), Limit("storage_capacity")]);
        Define(SiteNames, Sites, "site", required: true);
        Scenarios = Read("scenarios", required: false, [
            Period(), Scenario(Need.Header), Key("after", new Names()), new NumberColumn("probability", NumberRange.Share)]);
        Define(ScenarioNames, Scenarios, "scenario", required: false);

        Lanes = Read("lanes", required: false, [
            Key("from", SiteNames, Need.EveryRow), Key("to", SiteNames, Need.EveryRow), Product(), Period(), Scenario(),
            Money("cost", random: true), Limit("capacity", random: true), LeadTime()]);
        Production = Read("production", required: false, [
            Site(), Product(), Period(), Scenario(),
            Money("cost", random: true), Limit("capacity", random: true), Amount("capacity_use"), LeadTime()]);
        Recipes = Read("recipes", required: false, [
            Site(), Product(Need.EveryRow), Key("component", ProductNames, Need.EveryRow), RequiredQuantity()]);
        Stock = Read("stock", required: false, [
            Site(), Product(), Period(),
            Initial(), Money("holding_cost"), Limit("capacity"), Money("salvage_value"), Money("disposal_cost")]);
        Demand = Read("demand", required: true, [
            Site(), Product(), Period(), Scenario(),
            Amount("market_size", random: true), Amount("price_slope"), Money("min_price"),
            Quantity(), Deviation(), Money("price", random: true),
            Money("lost_sale_cost"), Money("backlog_cost"), new NumberColumn("min_fill", NumberRange.Share)]);
        Orders = Read("orders", required: false, [
            Site(), Product(), Period(), Limit("limit"), Amount("open"), Money("shortfall_cost")]);
        Arrivals = Read("arrivals", required: false, [
            Site(Need.EveryRow), Product(Need.EveryRow), Period(Need.EveryRow), RequiredQuantity()]);
    }

    public Names SiteNames { get; } = new();

    public Names ProductNames { get; } = new();

    public Names ScenarioNames { get; } = new();

    public Table Products { get; }

    public Table Sites { get; }

    public Table Scenarios { get; }

    public Table Lanes { get; }

    public Table Production { get; }

    public Table Recipes { get; }

    public Table Stock { get; }

    public Table Demand { get; }

    public Table Orders { get; }

    public Table Arrivals { get; }

    /// <summary>Every table but the settings, in the order of <see cref="TableNames"/>.</summary>
    public IReadOnlyList<Table> All => [Products, Sites, Scenarios, Lanes, Production, Recipes, Stock, Demand, Orders, Arrivals];

    private static NameColumn Key(string name, Names names, Need need = Need.Optional) =>
        new(name, names, need) { IsKey = true, Synonyms = ColumnSynonyms.Of(name) };

    private static NumberColumn Money(string name, bool random = false) =>
        new(name, NumberRange.Any) { TakesDistributions = random };

    private static NumberColumn Amount(string name, bool random = false) =>
        new(name, NumberRange.NotNegative) { TakesDistributions = random };

    private static NumberColumn RequiredQuantity() =>
        new("quantity", NumberRange.NotNegative, Need.EveryRow) { Synonyms = ColumnSynonyms.Of("quantity") };

    private static NumberColumn Quantity() =>
        new("quantity", NumberRange.NotNegative) { TakesDistributions = true, Synonyms = ColumnSynonyms.Of("quantity") };

    private static NumberColumn Deviation() => new("sd", NumberRange.NotNegative) { Synonyms = ColumnSynonyms.Of("sd") };

    private static NumberColumn Initial() => new("initial", NumberRange.NotNegative) { Synonyms = ColumnSynonyms.Of("initial") };

    private static NumberColumn Limit(string name, bool random = false) => new(name, NumberRange.Limit) { TakesDistributions = random };

    private static NumberColumn LeadTime() => new("lead_time", NumberRange.Whole(0, Limits.Periods));

    private NameColumn Site(Need need = Need.Optional) => Key("site", SiteNames, need);

    private NameColumn Product(Need need = Need.Optional) => Key("product", ProductNames, need);

    private NameColumn Scenario(Need need = Need.Optional) => Key("scenario", ScenarioNames, need);

    private PeriodColumn Period(Need need = Need.Optional) => new(this.periods, need, this.calendar) { IsKey = true };

    private Table Read(string name, bool required, Column[] columns)
    {
        var table = new Table(name, this.findings, columns);
        this.source.Fill(table, required);
        if (required && table.Count == 0 && !table.IsIncomplete)
        {
            this.findings.Fault(table.File, null, null, "this required table has no rows");
            table.IsIncomplete = true;
        }

        return table;
    }

    /// <summary>If the defining table lost rows, any name passes: its every use would otherwise be a fault as well.</summary>
    private void Define(Names names, Table table, string kind, bool required)
    {
        if (required && names.Count == 0 && !table.IsIncomplete)
        {
            this.findings.Fault(table.File, null, kind, $"no row names a {kind}");
            table.IsIncomplete = true;
        }

        if (!table.IsIncomplete)
        {
            names.Close($"a {kind} in {table.File}");
        }
    }
}
