using Stockroute.Tables.Columns;
using static Stockroute.Cases.Format.KeyDefinitions;

namespace Stockroute.Cases.Format;

/// <summary>
/// Every table and column of a case, each declared once. Reading, drawing, means, the fingerprint, the cluster's encoding,
/// export and a workbook's notes all follow from these. A table's columns are written in the order in which they stand here.
/// </summary>
internal static class CaseFormat
{
    private static readonly NumberRange LeadTimes = NumberRange.Whole(0, Limits.Periods);

    public static readonly StoredColumns<SeasonNumber> BySeason = new();

    public static readonly StoredColumns<PeriodNumber> ByPeriod = new();

    public static readonly StoredColumns<ScenarioNumber> ByScenario = new();

    public static readonly TableDefinition Products = new("products")
    {
        Keys = [ProductKey("A name or code. Other sheets may use only the products listed here.", Need.Header)],
        IsRequired = true,
        Lists = "product",
    };

    public static readonly TableDefinition Sites = new("sites")
    {
        Keys =
        [
            SiteKey("A name or code. Other sheets may use only the sites listed here.", Need.Header),
            PeriodKey(),
            new NameDefinition("role")
            {
                Help = "plant, hub or market.",
                Need = Need.Header,
                Choices = ["plant", "hub", "market"],
            },
        ],
        IsRequired = true,
        Lists = "site",
    };

    public static readonly TableDefinition Scenarios = new("scenarios")
    {
        Keys =
        [
            PeriodKey(),
            ScenarioKey("A name for one way in which the period can turn out.", Need.Header),
            new NameDefinition("after")
            {
                Help = "Fill it if this probability holds only after that scenario of the period before.",
                ListedIn = "scenarios",
                LooksAhead = true,
            },
        ],
        Lists = "scenario",
        WideMeasure = new("probability"),
    };

    public static readonly TableDefinition Lanes = new("lanes")
    {
        Keys =
        [
            LaneEnd("from", "origin", "Where the lane starts. Lanes run one way, and are open only where a row says so."),
            LaneEnd("to", "destination", "Where the lane ends."),
            ProductKey(),
            PeriodKey(),
            ScenarioKey(),
        ],
        IsByLane = true,
    };

    public static readonly TableDefinition Production = new("production")
    {
        Keys =
        [
            SiteKey("Empty means every plant. A site can make a product only where a row says so."),
            ProductKey(),
            PeriodKey(),
            ScenarioKey(),
        ],
        EmptySite = SiteRole.Plant,
    };

    public static readonly TableDefinition Recipes = new("recipes")
    {
        Keys =
        [
            SiteKey("Empty means every site."),
            ProductKey("What is made.", Need.EveryRow),
            new NameDefinition("component")
            {
                Help = "The product that is used up.",
                ListedIn = "products",
                Need = Need.EveryRow,
            },
        ],
    };

    public static readonly TableDefinition Stock = new("stock")
    {
        Keys = [SiteKey(), ProductKey(), PeriodKey()],
        EmptySite = SiteRole.Market,
    };

    public static readonly TableDefinition Demand = new("demand")
    {
        Keys = [SiteKey(), ProductKey(), PeriodKey(), ScenarioKey()],
        IsRequired = true,
        EmptySite = SiteRole.Market,
        WideMeasure = new DemandMeasure(),
    };

    public static readonly TableDefinition Orders = new("orders")
    {
        Keys = [SiteKey(), ProductKey(), PeriodKey()],
        EmptySite = SiteRole.Market,
        WideMeasure = new("limit"),
    };

    public static readonly TableDefinition Arrivals = new("arrivals")
    {
        Keys =
        [
            SiteKey("Where the goods arrive.", Need.EveryRow),
            ProductKey("What arrives.", Need.EveryRow),
            PeriodKey("When the goods are there.", Need.EveryRow),
        ],
        WideMeasure = new("quantity"),
    };

    /// <summary>All but the settings, in an order in which names are listed before they are used.</summary>
    public static readonly IReadOnlyList<TableDefinition> Tables =
    [
        Products,
        Sites,
        Scenarios,
        Lanes,
        Production,
        Recipes,
        Stock,
        Demand,
        Orders,
        Arrivals,
    ];

    public static readonly NumberDefinition Size = new(Products, "size", NumberRange.NotNegative)
    {
        Help = "The room that a unit takes on a lane and in storage. Default: 1.",
        Default = 1,
    };

    public static readonly NumberDefinition Probability = new(Scenarios, "probability", NumberRange.Share)
    {
        Help = "Those of a period add up to 1. Empty ones share what is left.",
    };

    public static readonly NumberDefinition ComponentQuantity = new(Recipes, "quantity", NumberRange.NotNegative)
    {
        Help = "Units of the component for each unit made.",
        Need = Need.EveryRow,
        Synonyms = ["qty"],
    };

    public static readonly PeriodNumber ProductionCapacity = new(ByPeriod, Sites, "production_capacity", NumberRange.Limit)
    {
        Help = "The most that all production here may use in a period. Empty: no limit.",
        Default = double.PositiveInfinity,
    };

    public static readonly PeriodNumber StorageCapacity = new(ByPeriod, Sites, "storage_capacity", NumberRange.Limit)
    {
        Help = "The most stock at the end of a period, by size. Empty: no limit.",
        Default = double.PositiveInfinity,
    };

    public static readonly Coverage CanStock = ByPeriod.AddCoverage(Stock);

    public static readonly SeasonNumber InitialStock = new(BySeason, Stock, "initial", NumberRange.NotNegative)
    {
        Help = "Stock at the start of period 1. Goods can be kept only where this sheet has a row.",
        Synonyms = ["qty", "on hand", "qty on hand", "on hand qty", "opening stock"],
    };

    public static readonly PeriodNumber HoldingCost = new(ByPeriod, Stock, "holding_cost", NumberRange.Any)
    {
        Help = "For each unit in stock at the end of a period.",
    };

    public static readonly PeriodNumber StockCapacity = new(ByPeriod, Stock, "capacity", NumberRange.Limit)
    {
        Help = "The most units in stock. Empty: no limit.",
        Default = double.PositiveInfinity,
    };

    public static readonly SeasonNumber SalvageValue = new(BySeason, Stock, "salvage_value", NumberRange.Any)
    {
        Help = "What a unit left at the very end is worth.",
        IsAtEnd = true,
    };

    public static readonly PeriodNumber DisposalCost = new(ByPeriod, Stock, "disposal_cost", NumberRange.Any)
    {
        Help = "For each unit thrown away. Empty: nothing may be.",
        Default = double.NaN,
    };

    public static readonly Coverage UsesOrders = BySeason.AddCoverage(Orders);

    public static readonly Coverage CanOrder = ByPeriod.AddCoverage(Orders, endsEarly: true);

    public static readonly PeriodNumber OrderLimit = new(ByPeriod, Orders, "limit", NumberRange.Limit)
    {
        Help = "The largest order in a period. A site with a row here gets only what it ordered a period earlier.",
        Default = double.PositiveInfinity,
    };

    public static readonly SeasonNumber OpenOrder = new(BySeason, Orders, "open", NumberRange.NotNegative)
    {
        Help = "An order placed before period 1, to be sent in it.",
    };

    public static readonly PeriodNumber ShortfallCost = new(ByPeriod, Orders, "shortfall_cost", NumberRange.Any)
    {
        Help = "A penalty for each unit ordered and not sent. Empty: orders must be sent in full.",
        Default = double.NaN,
    };

    public static readonly PeriodNumber ArrivalQuantity = new(ByPeriod, Arrivals, "quantity", NumberRange.NotNegative)
    {
        Help = "Units that are already paid for and on their way.",
        Need = Need.EveryRow,
        IsSummed = true,
        Synonyms = ["qty"],
    };

    /// <summary>Only a state gives it, so its table is none of a case's.</summary>
    public static readonly PeriodNumber OpeningBacklog = new(
        ByPeriod,
        new("state") { Keys = [ProductKey()] },
        "backlog",
        NumberRange.NotNegative
    )
    {
        Help = "Units that are owed as the period starts.",
    };

    public static readonly ScenarioNumber MarketSize = new(ByScenario, Demand, "market_size", NumberRange.NotNegative)
    {
        Help = "In place of a quantity, if the plan is to set the price: what would sell at a price of 0.",
        Default = double.NaN,
        MayBeRandom = true,
        IsDemand = true,
        ObservedAs = "market sizes",
    };

    public static readonly ScenarioNumber PriceSlope = new(ByScenario, Demand, "price_slope", NumberRange.NotNegative)
    {
        Help = "With a market size: how far the price falls for each further unit sold.",
        GoesWith = MarketSize,
        ObservedAs = "price slopes",
    };

    public static readonly ScenarioNumber MinPrice = new(ByScenario, Demand, "min_price", NumberRange.Any)
    {
        Help = "With a market size: the lowest price allowed.",
        GoesWith = MarketSize,
    };

    public static readonly ScenarioNumber MaxPrice = new(ByScenario, Demand, "max_price", NumberRange.NotNegative)
    {
        Help = "With a market size: the highest price allowed. Empty: no limit.",
        Default = double.PositiveInfinity,
        GoesWith = MarketSize,
    };

    public static readonly ScenarioNumber Quantity = new(ByScenario, Demand, "quantity", NumberRange.NotNegative)
    {
        Help = "Units wanted at a given price. Without a price or a cost for leaving them unserved, all must be delivered.",
        Default = double.NaN,
        MayBeRandom = true,
        IsDemand = true,
        ObservedAs = "quantities",
        Synonyms = ["qty"],
    };

    public static readonly NumberDefinition Deviation = new(Demand, "sd", NumberRange.NotNegative)
    {
        Help = "Makes the quantity a mean with this standard deviation, in the shape of a gamma distribution.",
        Synonyms = ["std", "stdev", "std dev", "standard deviation"],
    };

    public static readonly ScenarioNumber Price = new(ByScenario, Demand, "price", NumberRange.Any)
    {
        Help = "The income from a unit of the quantity.",
        Default = double.NaN,
        MayBeRandom = true,
        GoesWith = Quantity,
        ObservedAs = "prices",
    };

    public static readonly ScenarioNumber LostSaleCost = new(ByScenario, Demand, "lost_sale_cost", NumberRange.Any)
    {
        Help = "A penalty for each unit that is not served, and is then lost.",
        Default = double.NaN,
        GoesWith = Quantity,
    };

    public static readonly ScenarioNumber BacklogCost = new(ByScenario, Demand, "backlog_cost", NumberRange.Any)
    {
        Help = "A penalty for each unit that is not served, and is then owed in the next period.",
        Default = double.NaN,
        GoesWith = Quantity,
    };

    public static readonly ScenarioNumber MinFill = new(ByScenario, Demand, "min_fill", NumberRange.Share)
    {
        Help = "The least share of the quantity that must be served, from 0 to 1.",
        GoesWith = Quantity,
    };

    public static readonly Coverage LaneOpen = ByScenario.AddCoverage(Lanes);

    public static readonly ScenarioNumber LaneCost = new(ByScenario, Lanes, "cost", NumberRange.Any)
    {
        Help = "For each unit of size that is sent.",
        MayBeRandom = true,
        GoesWith = LaneOpen,
        ObservedAs = "lane costs",
    };

    public static readonly ScenarioNumber LaneCapacity = new(ByScenario, Lanes, "capacity", NumberRange.Limit)
    {
        Help = "The most size sent in a period, over all products; leave the product empty. Empty: no limit.",
        Default = double.PositiveInfinity,
        MayBeRandom = true,
        Forbids = new(["product"], "all products share a lane's capacity"),
        ObservedAs = "lane capacities",
    };

    public static readonly NumberDefinition LaneLeadTime = new(Lanes, "lead_time", LeadTimes)
    {
        Help = "Whole periods under way. Leave the period and scenario empty. Default: 0.",
        Forbids = new(["period", "scenario"], "a lead time is the same throughout"),
    };

    public static readonly Coverage CanProduce = ByScenario.AddCoverage(Production);

    public static readonly ScenarioNumber ProductionCost = new(ByScenario, Production, "cost", NumberRange.Any)
    {
        Help = "For each unit.",
        MayBeRandom = true,
        GoesWith = CanProduce,
        ObservedAs = "production costs",
    };

    public static readonly ScenarioNumber ProductionLimit = new(ByScenario, Production, "capacity", NumberRange.Limit)
    {
        Help = "The most units of this product that can be started in a period. Empty: no limit.",
        Default = double.PositiveInfinity,
        MayBeRandom = true,
        GoesWith = CanProduce,
        ObservedAs = "production capacities",
    };

    public static readonly ScenarioNumber CapacityUse = new(ByScenario, Production, "capacity_use", NumberRange.NotNegative)
    {
        Help = "How much of the site's production capacity a unit takes. Default: its size.",
        DefaultsToSize = true,
        GoesWith = CanProduce,
    };

    public static readonly SeasonNumber ProductionLeadTime = new(BySeason, Production, "lead_time", LeadTimes)
    {
        Help = "Whole periods until it is finished. Leave the period and scenario empty. Default: 0.",
        Forbids = new(["period", "scenario"], "a lead time is the same throughout"),
    };

    /// <summary>It stands last, since its columns add themselves to the tables above.</summary>
    public static readonly RuleColumns Rules = new();

    public static TableDefinition? Find(string table) => Tables.FirstOrDefault(known => known.Name == table);
}
