using Stockroute.Cases.Reading;
using Stockroute.Cases.Tables;

namespace Stockroute.Cases.Export;

/// <summary>A small working case to start from, with every table and column in place. Its figures are invented.</summary>
internal static class Template
{
    public static IReadOnlyList<CaseSheet> Sheets { get; } =
    [
        Sheet("settings", "setting;value", [.. SettingsTable.Known.Select(setting => $"{setting};{(setting == "periods" ? "4" : "")}")]),
        Sheet("products", "product;size", "Chairs;1", "Tables;3"),
        Sheet("sites", "site;period;role;production_capacity;storage_capacity", "Factory;;plant;420;", "North;;market;;", "South;;market;;"),
        Sheet(
            "demand",
            "site;product;period;scenario;quantity;price;lost_sale_cost;backlog_cost;min_fill;market_size;price_slope;min_price;sd",
            ";Chairs;;;;55;5",
            ";Tables;;;;160;10",
            ";Chairs;1;;90",
            ";Tables;1;;30",
            ";Chairs;2..4;;normal(100, 20)",
            ";Tables;2..4;;uniform(20, 45)"),
        Sheet("production", "site;product;period;scenario;cost;capacity;capacity_use;lead_time", "Factory;Chairs;;;30", "Factory;Tables;;;95"),
        Sheet("lanes", "from;to;product;period;scenario;cost;capacity;lead_time", "Factory;North;;;;2;;1", "Factory;South;;;;3.5;;1"),
        Sheet("stock", "site;product;period;initial;holding_cost;capacity;salvage_value;disposal_cost", ";Chairs;;110;1;;15", ";Tables;;35;3;;50"),
        Sheet("orders", "site;product;period;limit;open;shortfall_cost"),
        Sheet("arrivals", "site;product;period;quantity"),
        Sheet("recipes", "site;product;component;quantity"),
        Sheet("scenarios", "period;scenario;after;probability"),
    ];

    private static CaseSheet Sheet(string name, string header, params string[] rows)
    {
        string[] columns = header.Split(';');
        CaseCell Cell(string? text) => string.IsNullOrEmpty(text) ? default : NumberText.TryParse(text, out double number) ? new(Number: number) : new(text);
        return new CaseSheet(name, columns, Array.ConvertAll(rows, row => columns.Select((_, at) => Cell(row.Split(';').ElementAtOrDefault(at))).ToArray()));
    }
}
