namespace Stockroute.Tests.Solving.Support;

/// <summary>A product, and what to multiply a quantity of it and a price for one unit of it by.</summary>
internal sealed record RandomProduct(string Name, double Size, double Quantity, double Price);

/// <summary>The horizon, names and scenarios of a random case, which its other tables build on.</summary>
internal sealed class RandomOutline
{
    private readonly bool hasDistributions;

    public RandomOutline(Dice dice, RandomCaseOptions options)
    {
        Dice = dice;
        Options = options;
        Periods = options.Periods ?? dice.Pick(1, 2, 3, 3, 3, 4, 4);
        Scenarios = Names("S", options.Scenarios ?? dice.Pick(1, 2, 2, 3));
        Plants = Names("Plant", dice.Between(1, 2));
        Hubs = Names("Hub", dice.Between(0, 1));
        Markets = Names("Market", dice.Between(1, 3));
        Products = [.. Names("Item", dice.Between(1, 3)).Select(NewProduct)];
        hasDistributions = dice.Chance(0.4) && Periods * Scenarios.Length < 12;
        IsStrict = dice.Chance(0.6) && !options.AlwaysSolvable;
    }

    public Dice Dice { get; }

    public RandomCaseOptions Options { get; }

    public int Periods { get; }

    public string[] Scenarios { get; }

    public string[] Plants { get; }

    public string[] Hubs { get; }

    public string[] Markets { get; }

    public string[] Sites => [.. Plants, .. Hubs, .. Markets];

    public RandomProduct[] Products { get; }

    /// <summary>Whether the case may hold requirements that no plan can meet, or gains without a limit.</summary>
    public bool IsStrict { get; }

    public CsvTable[] Tables() => [SettingsTable(), ProductsTable(), SitesTable(), ScenariosTable()];

    /// <summary>A value, or now and then a distribution around it.</summary>
    public object Uncertain(double value) =>
        hasDistributions && Dice.Chance(0.2) && value > 0 ? Dice.DistributionAround(value) : value;

    /// <summary>A capacity in the given unit, or no limit.</summary>
    public double? Limit(double chance, double low, double high, double unit) =>
        (Dice.Maybe(chance, low, high) * unit) ?? Options.NoLimit;

    public string SomePeriods()
    {
        var first = Dice.Between(1, Periods);
        return $"{first}..{Dice.Between(first, Periods)}";
    }

    private static string[] Names(string stem, int count) => [.. Enumerable.Range(1, count).Select(number => stem + number)];

    private RandomProduct NewProduct(string name, int index)
    {
        var units = index == 0 ? Options.FirstProductUnits : 1;
        return new RandomProduct(name, Dice.Pick(1, 1, 0.5, 2) / units, Options.Quantity * units, Options.Money / units);
    }

    private CsvTable SettingsTable()
    {
        var table = new CsvTable("settings", "setting,value");
        var riskWeight = Dice.Pick(0, 0, 0, 0, 0.3, 0.7, 1);
        table.Add("periods", Periods);
        table.Add("discount", Dice.Pick(1, 0.95, 0.7));
        table.Add("risk_weight", Options.RiskNeutral ? 0 : riskWeight);
        table.Add("risk_tail", Dice.Pick(0.05, 0.25, 0.5, 0.8));
        table.Add("samples", 2);
        table.Add("sampling", Dice.Pick("latin", "iid"));
        table.Add("seed", Dice.Between(1, 1000));
        table.Add("demand_correlation", Dice.Pick(0, 0.6));
        return table;
    }

    private CsvTable ProductsTable()
    {
        var table = new CsvTable("products", "product,size");
        Array.ForEach(Products, product => table.Add(product.Name, product.Size));
        return table;
    }

    private CsvTable SitesTable()
    {
        var table = new CsvTable("sites", "site,period,role,production_capacity,storage_capacity");
        foreach (var site in Sites)
        {
            var role =
                Plants.Contains(site) ? "plant"
                : Hubs.Contains(site) ? "hub"
                : "market";
            table.Add(site, null, role, Limit(0.6, 40, 240, Options.Quantity), Limit(0.4, 10, 110, Options.Quantity));
            if (Dice.Chance(0.2))
            {
                table.Add(
                    site,
                    SomePeriods(),
                    null,
                    Dice.Amount(0, 100) * Options.Quantity,
                    Dice.Amount(0, 60) * Options.Quantity
                );
            }
        }

        return table;
    }

    private CsvTable ScenariosTable()
    {
        var table = new CsvTable("scenarios", "period,scenario,after,probability");
        var first = Math.Min(Periods, Dice.Pick(1, 2, 2));
        AddOutcomes(table, $"{first}..{Periods}", after: null);
        if (first < Periods && Dice.Chance(0.5))
        {
            foreach (var after in Scenarios.Where(_ => Dice.Chance(0.7)))
            {
                AddOutcomes(table, $"{first + 1}..{Periods}", after);
            }
        }

        return table;
    }

    /// <summary>A chain may rule some scenarios out, but never the first.</summary>
    private void AddOutcomes(CsvTable table, string periods, string? after)
    {
        double[] weights =
        [
            .. Scenarios.Select((_, index) => after is not null && index > 0 && Dice.Chance(0.25) ? 0 : Dice.Between(1, 9)),
        ];
        foreach (var (index, scenario) in Scenarios.Index())
        {
            table.Add(periods, scenario, after, weights[index] / weights.Sum());
        }
    }
}
