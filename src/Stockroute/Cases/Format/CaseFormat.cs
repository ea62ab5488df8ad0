using Stockroute.Tables.Columns;
using static Stockroute.Cases.Format.KeyDefinitions;

namespace Stockroute.Cases.Format;

/// <summary>
/// Every table and column of a case, each declared once. Reading, drawing, means, the fingerprint, the cluster's encoding,
/// export and a workbook's notes all follow from these. A table's columns are written in the order in which they stand here.
/// </summary>
internal static class CaseFormat
{
    public static StoredColumns<SeasonNumber> BySeason { get; } = new();

    public static StoredColumns<PeriodNumber> ByPeriod { get; } = new();

    public static StoredColumns<ScenarioNumber> ByScenario { get; } = new();

    public static TableDefinition Products { get; } =
        new("products", ProductKey("A name or code. Other sheets may use only the products listed here.", Need.Header))
        {
            IsRequired = true,
            Lists = "product",
        };

    public static TableDefinition Sites { get; } =
        new(
            "sites",
            SiteKey("A name or code. Other sheets may use only the sites listed here.", Need.Header),
            PeriodKey(),
            new NameDefinition("role", "plant, hub or market.") { Need = Need.Header, Choices = ["plant", "hub", "market"] }
        )
        {
            IsRequired = true,
            Lists = "site",
        };

    public static TableDefinition Scenarios { get; } =
        new(
            "scenarios",
            PeriodKey(),
            ScenarioKey("A name for one way in which the period can turn out.", Need.Header),
            new NameDefinition("after", "Fill it if this probability holds only after that scenario of the period before.")
            {
                ListedIn = "scenarios",
                LooksAhead = true,
            }
        )
        {
            Lists = "scenario",
            WideMeasure = new("probability"),
        };

    public static TableDefinition Lanes { get; } =
        new(
            "lanes",
            LaneEnd("from", "origin", "Where the lane starts. Lanes run one way, and are open only where a row says so."),
            LaneEnd("to", "destination", "Where the lane ends."),
            ProductKey(),
            PeriodKey(),
            ScenarioKey()
        )
        {
            IsByLane = true,
        };

    public static TableDefinition Production { get; } =
        new(
            "production",
            SiteKey("Empty means every plant. A site can make a product only where a row says so."),
            ProductKey(),
            PeriodKey(),
            ScenarioKey()
        )
        {
            EmptySite = SiteRole.Plant,
        };

    public static TableDefinition Recipes { get; } =
        new(
            "recipes",
            SiteKey("Empty means every site."),
            ProductKey("What is made.", Need.EveryRow),
            new NameDefinition("component", "The product that is used up.") { ListedIn = "products", Need = Need.EveryRow }
        );

    public static TableDefinition Stock { get; } =
        new("stock", SiteKey(), ProductKey(), PeriodKey()) { EmptySite = SiteRole.Market };

    public static TableDefinition Demand { get; } =
        new("demand", SiteKey(), ProductKey(), PeriodKey(), ScenarioKey())
        {
            IsRequired = true,
            EmptySite = SiteRole.Market,
            WideMeasure = new DemandMeasure(),
        };

    public static TableDefinition Orders { get; } =
        new("orders", SiteKey(), ProductKey(), PeriodKey()) { EmptySite = SiteRole.Market, WideMeasure = new("limit") };

    public static TableDefinition Arrivals { get; } =
        new(
            "arrivals",
            SiteKey("Where the goods arrive.", Need.EveryRow),
            ProductKey("What arrives.", Need.EveryRow),
            PeriodKey("When the goods are there.", Need.EveryRow)
        )
        {
            WideMeasure = new("quantity"),
        };

    /// <summary>All but the settings, in an order in which names are listed before they are used.</summary>
    public static IReadOnlyList<TableDefinition> Tables { get; } =
    [Products, Sites, Scenarios, Lanes, Production, Recipes, Stock, Demand, Orders, Arrivals];

    public static NumberDefinition Size { get; } =
        Products.Add(
            new NumberDefinition(
                "size",
                NumberRange.NotNegative,
                "The room that a unit takes on a lane and in storage. Default: 1."
            )
            {
                Default = 1,
            }
        );

    public static NumberDefinition Probability { get; } =
        Scenarios.Add(
            new NumberDefinition(
                "probability",
                NumberRange.Share,
                "Those of a period add up to 1. Empty ones share what is left."
            )
        );

    public static NumberDefinition ComponentQuantity { get; } =
        Recipes.Add(
            new NumberDefinition("quantity", NumberRange.NotNegative, "Units of the component for each unit made.")
            {
                Need = Need.EveryRow,
                Synonyms = ["qty"],
            }
        );

    public static PeriodNumber ProductionCapacity { get; } =
        ByPeriod.Add(
            new(
                Sites,
                "production_capacity",
                NumberRange.Limit,
                "The most that all production here may use in a period. Empty: no limit."
            )
            {
                Default = double.PositiveInfinity,
            }
        );

    public static PeriodNumber StorageCapacity { get; } =
        ByPeriod.Add(
            new(Sites, "storage_capacity", NumberRange.Limit, "The most stock at the end of a period, by size. Empty: no limit.")
            {
                Default = double.PositiveInfinity,
            }
        );

    public static Coverage CanStock { get; } = ByPeriod.AddCoverage(Stock);

    public static SeasonNumber InitialStock { get; } =
        BySeason.Add(
            new(
                Stock,
                "initial",
                NumberRange.NotNegative,
                "Stock at the start of period 1. Goods can be kept only where this sheet has a row."
            )
            {
                Synonyms = ["qty", "on hand", "qty on hand", "on hand qty", "opening stock"],
            }
        );

    public static PeriodNumber HoldingCost { get; } =
        ByPeriod.Add(new(Stock, "holding_cost", NumberRange.Any, "For each unit in stock at the end of a period."));

    public static PeriodNumber StockCapacity { get; } =
        ByPeriod.Add(
            new(Stock, "capacity", NumberRange.Limit, "The most units in stock. Empty: no limit.")
            {
                Default = double.PositiveInfinity,
            }
        );

    public static SeasonNumber SalvageValue { get; } =
        BySeason.Add(
            new(Stock, "salvage_value", NumberRange.Any, "What a unit left at the very end is worth.") { IsAtEnd = true }
        );

    public static PeriodNumber DisposalCost { get; } =
        ByPeriod.Add(
            new(Stock, "disposal_cost", NumberRange.Any, "For each unit thrown away. Empty: nothing may be.")
            {
                Default = double.NaN,
            }
        );

    public static Coverage UsesOrders { get; } = BySeason.AddCoverage(Orders);

    public static Coverage CanOrder { get; } = ByPeriod.AddCoverage(Orders, endsEarly: true);

    public static PeriodNumber OrderLimit { get; } =
        ByPeriod.Add(
            new(
                Orders,
                "limit",
                NumberRange.Limit,
                "The largest order in a period. A site with a row here gets only what it ordered a period earlier."
            )
            {
                Default = double.PositiveInfinity,
            }
        );

    public static SeasonNumber OpenOrder { get; } =
        BySeason.Add(new(Orders, "open", NumberRange.NotNegative, "An order placed before period 1, to be sent in it."));

    public static PeriodNumber ShortfallCost { get; } =
        ByPeriod.Add(
            new(
                Orders,
                "shortfall_cost",
                NumberRange.Any,
                "A penalty for each unit ordered and not sent. Empty: orders must be sent in full."
            )
            {
                Default = double.NaN,
            }
        );

    public static PeriodNumber ArrivalQuantity { get; } =
        ByPeriod.Add(
            new(Arrivals, "quantity", NumberRange.NotNegative, "Units that are already paid for and on their way.")
            {
                Need = Need.EveryRow,
                IsSummed = true,
                Synonyms = ["qty"],
            }
        );

    public static ScenarioNumber MarketSize { get; } =
        ByScenario.Add(
            new(
                Demand,
                "market_size",
                NumberRange.NotNegative,
                "In place of a quantity, if the plan is to set the price: what would sell at a price of 0."
            )
            {
                Default = double.NaN,
                MayBeRandom = true,
                IsDemand = true,
                ObservedAs = "market sizes",
            }
        );

    public static ScenarioNumber PriceSlope { get; } =
        ByScenario.Add(
            new(
                Demand,
                "price_slope",
                NumberRange.NotNegative,
                "With a market size: how far the price falls for each further unit sold."
            )
            {
                GoesWith = MarketSize,
                ObservedAs = "price slopes",
            }
        );

    public static ScenarioNumber MinPrice { get; } =
        ByScenario.Add(
            new(Demand, "min_price", NumberRange.Any, "With a market size: the lowest price allowed.") { GoesWith = MarketSize }
        );

    public static ScenarioNumber Quantity { get; } =
        ByScenario.Add(
            new(
                Demand,
                "quantity",
                NumberRange.NotNegative,
                "Units wanted at a given price. Without a price or a cost for leaving them unserved, all must be delivered."
            )
            {
                Default = double.NaN,
                MayBeRandom = true,
                IsDemand = true,
                ObservedAs = "quantities",
                Synonyms = ["qty"],
            }
        );

    public static NumberDefinition Deviation { get; } =
        Demand.Add(
            new NumberDefinition(
                "sd",
                NumberRange.NotNegative,
                "Makes the quantity a mean with this standard deviation, in the shape of a gamma distribution."
            )
            {
                Synonyms = ["std", "stdev", "std dev", "standard deviation"],
            }
        );

    public static ScenarioNumber Price { get; } =
        ByScenario.Add(
            new(Demand, "price", NumberRange.Any, "The income from a unit of the quantity.")
            {
                Default = double.NaN,
                MayBeRandom = true,
                GoesWith = Quantity,
                ObservedAs = "prices",
            }
        );

    public static ScenarioNumber LostSaleCost { get; } =
        ByScenario.Add(
            new(Demand, "lost_sale_cost", NumberRange.Any, "A penalty for each unit that is not served, and is then lost.")
            {
                Default = double.NaN,
                GoesWith = Quantity,
            }
        );

    public static ScenarioNumber BacklogCost { get; } =
        ByScenario.Add(
            new(
                Demand,
                "backlog_cost",
                NumberRange.Any,
                "A penalty for each unit that is not served, and is then owed in the next period."
            )
            {
                Default = double.NaN,
                GoesWith = Quantity,
            }
        );

    public static ScenarioNumber MinFill { get; } =
        ByScenario.Add(
            new(Demand, "min_fill", NumberRange.Share, "The least share of the quantity that must be served, from 0 to 1.")
            {
                GoesWith = Quantity,
            }
        );

    public static Coverage LaneOpen { get; } = ByScenario.AddCoverage(Lanes);

    public static ScenarioNumber LaneCost { get; } =
        ByScenario.Add(
            new(Lanes, "cost", NumberRange.Any, "For each unit of size that is sent.")
            {
                MayBeRandom = true,
                GoesWith = LaneOpen,
                ObservedAs = "lane costs",
            }
        );

    public static ScenarioNumber LaneCapacity { get; } =
        ByScenario.Add(
            new(
                Lanes,
                "capacity",
                NumberRange.Limit,
                "The most size sent in a period, over all products; leave the product empty. Empty: no limit."
            )
            {
                Default = double.PositiveInfinity,
                MayBeRandom = true,
                Forbids = new(["product"], "all products share a lane's capacity"),
                ObservedAs = "lane capacities",
            }
        );

    public static NumberDefinition LaneLeadTime { get; } =
        Lanes.Add(
            new NumberDefinition(
                "lead_time",
                NumberRange.Whole(0, Limits.Periods),
                "Whole periods under way. Leave the product, period and scenario empty. Default: 0."
            )
            {
                Forbids = new(["product", "period", "scenario"], "a lane has one lead time"),
            }
        );

    public static Coverage CanProduce { get; } = ByScenario.AddCoverage(Production);

    public static ScenarioNumber ProductionCost { get; } =
        ByScenario.Add(
            new(Production, "cost", NumberRange.Any, "For each unit.")
            {
                MayBeRandom = true,
                GoesWith = CanProduce,
                ObservedAs = "production costs",
            }
        );

    public static ScenarioNumber ProductionLimit { get; } =
        ByScenario.Add(
            new(
                Production,
                "capacity",
                NumberRange.Limit,
                "The most units of this product that can be started in a period. Empty: no limit."
            )
            {
                Default = double.PositiveInfinity,
                MayBeRandom = true,
                GoesWith = CanProduce,
                ObservedAs = "production capacities",
            }
        );

    public static ScenarioNumber CapacityUse { get; } =
        ByScenario.Add(
            new(
                Production,
                "capacity_use",
                NumberRange.NotNegative,
                "How much of the site's production capacity a unit takes. Default: its size."
            )
            {
                DefaultsToSize = true,
                GoesWith = CanProduce,
            }
        );

    public static SeasonNumber ProductionLeadTime { get; } =
        BySeason.Add(
            new(
                Production,
                "lead_time",
                NumberRange.Whole(0, Limits.Periods),
                "Whole periods until it is finished. Leave the period and scenario empty. Default: 0."
            )
            {
                Forbids = new(["period", "scenario"], "a lead time is the same throughout"),
            }
        );

    public static TableDefinition? Find(string table) => Tables.FirstOrDefault(known => known.Name == table);
}
