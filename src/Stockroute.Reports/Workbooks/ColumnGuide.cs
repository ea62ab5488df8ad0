using Stockroute.Cases.Reading;

namespace Stockroute.Reports.Workbooks;

/// <summary>What a case's workbook says about its columns and settings, in notes and drop-down lists.</summary>
internal static class ColumnGuide
{
    private const string Random = " A number, or a distribution such as normal(100, 20).";

    /// <summary>By column, or by table and column where the meaning differs.</summary>
    private static readonly Dictionary<string, string> Notes = new()
    {
        ["setting"] = "Each setting has a note of its own.",
        ["value"] = "Leave it empty for the default.",
        ["products.product"] = "A name or code. Other sheets may use only the products listed here.",
        ["sites.site"] = "A name or code. Other sheets may use only the sites listed here.",
        ["scenarios.scenario"] = "A name for one way in which the period can turn out.",
        ["production.site"] = "Empty means every plant. A site can make a product only where a row says so.",
        ["recipes.site"] = "Empty means every site.",
        ["arrivals.site"] = "Where the goods arrive.",
        ["arrivals.product"] = "What arrives.",
        ["arrivals.period"] = "When the goods are there.",
        ["recipes.product"] = "What is made.",
        ["site"] = "Empty means every market. Of the rows that give a value, the one with most of its keys filled counts.",
        ["product"] = "Empty means every product.",
        ["period"] = "One period, such as 3, or a range, such as 2..6. Dates work once the settings start and period_length are given. Empty means every period.",
        ["scenario"] = "One from the sheet scenarios. Empty means every scenario.",
        ["size"] = "The room that a unit takes on a lane and in storage. Default: 1.",
        ["role"] = "plant, hub or market.",
        ["production_capacity"] = "The most that all production here may use in a period. Empty: no limit.",
        ["storage_capacity"] = "The most stock at the end of a period, by size. Empty: no limit.",
        ["after"] = "Fill it if this probability holds only after that scenario of the period before.",
        ["probability"] = "Those of a period add up to 1. Empty ones share what is left.",
        ["from"] = "Where the lane starts. Lanes run one way, and are open only where a row says so.",
        ["to"] = "Where the lane ends.",
        ["lanes.cost"] = "For each unit of size that is sent." + Random,
        ["lanes.capacity"] = "The most size sent in a period, over all products; leave the product empty. Empty: no limit.",
        ["lanes.lead_time"] = "Whole periods under way. Leave the product, period and scenario empty. Default: 0.",
        ["production.cost"] = "For each unit." + Random,
        ["production.capacity"] = "The most units of this product that can be started in a period. Empty: no limit.",
        ["production.lead_time"] = "Whole periods until it is finished. Leave the period and scenario empty. Default: 0.",
        ["capacity_use"] = "How much of the site's production capacity a unit takes. Default: its size.",
        ["component"] = "The product that is used up.",
        ["recipes.quantity"] = "Units of the component for each unit made.",
        ["arrivals.quantity"] = "Units that are already paid for and on their way.",
        ["initial"] = "Stock at the start of period 1. Goods can be kept only where this sheet has a row.",
        ["holding_cost"] = "For each unit in stock at the end of a period.",
        ["stock.capacity"] = "The most units in stock. Empty: no limit.",
        ["salvage_value"] = "What a unit left at the very end is worth.",
        ["disposal_cost"] = "For each unit thrown away. Empty: nothing may be.",
        ["demand.quantity"] = "Units wanted at a given price. Without a price or a cost for leaving them unserved, all must be delivered." + Random,
        ["sd"] = "Makes the quantity a mean with this standard deviation, in the shape of a gamma distribution.",
        ["price"] = "The income from a unit of the quantity." + Random,
        ["lost_sale_cost"] = "A penalty for each unit that is not served, and is then lost.",
        ["backlog_cost"] = "A penalty for each unit that is not served, and is then owed in the next period.",
        ["min_fill"] = "The least share of the quantity that must be served, from 0 to 1.",
        ["market_size"] = "In place of a quantity, if the plan is to set the price: what would sell at a price of 0." + Random,
        ["price_slope"] = "With a market size: how far the price falls for each further unit sold.",
        ["min_price"] = "With a market size: the lowest price allowed.",
        ["limit"] = "The largest order in a period. A site with a row here gets only what it ordered a period earlier.",
        ["open"] = "An order placed before period 1, to be sent in it.",
        ["shortfall_cost"] = "A penalty for each unit ordered and not sent. Empty: orders must be sent in full.",
        ["settings.periods"] = "How many periods to plan. Required.",
        ["settings.start"] = "The date on which period 1 starts, if periods are to have dates.",
        ["settings.period_length"] = "With a start: day, week, month or quarter.",
        ["settings.discount"] = "Money in each period counts this many times that of the one before. Default: 1.",
        ["settings.risk_weight"] = "From 0, for the best mean profit, to 1, for the best profit in bad outcomes. Default: 0.",
        ["settings.risk_tail"] = "The share of outcomes that count as bad. Default: 0.05.",
        ["settings.samples"] = "Leave it empty to plan for the distributions themselves. With a number, the plan is for that many draws in each period.",
        ["settings.sampling"] = "latin spreads the draws evenly, and iid does not. Default: latin.",
        ["settings.seed"] = "A whole number that selects the draws. Default: 1.",
        ["settings.demand_correlation"] = "How closely a period's demands move together, from 0 to 1. Default: 0.",
        ["settings.decimal_mark"] = "point or comma. Needed only where text such as 1,234 could be read both ways.",
        ["settings.date_order"] = "dmy or mdy. Needed only where text such as 03/04/2027 could be read both ways.",
    };

    /// <summary>For a column, or for a setting.</summary>
    public static string? NoteOf(string table, string name) => Notes.GetValueOrDefault($"{table}.{name}") ?? Notes.GetValueOrDefault(name);

    public static IReadOnlyList<string>? ChoicesOf(string name) => name switch
    {
        "role" => ["plant", "hub", "market"],
        "setting" => SettingsTable.Known,
        "period_length" => SettingsTable.Lengths,
        "sampling" => SettingsTable.Samplings,
        "decimal_mark" => SettingsTable.Marks,
        "date_order" => SettingsTable.Orders,
        _ => null,
    };

    /// <summary>The table that lists the names a column may hold; its own column of them is its name in the singular.</summary>
    public static string? ListOf(string column) => column switch
    {
        "site" or "from" or "to" => "sites",
        "product" or "component" => "products",
        "scenario" or "after" => "scenarios",
        _ => null,
    };
}
