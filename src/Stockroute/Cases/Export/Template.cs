using Stockroute.Cases.Format;
using Stockroute.Tables.Spellings;

namespace Stockroute.Cases.Export;

/// <summary>A small working case to start from, with every table and column in place. Its figures are invented.</summary>
internal static class Template
{
    private static readonly Dictionary<string, string> Given = new() { ["periods"] = "4", ["timing"] = "before_demand" };

    public static IReadOnlyList<CaseSheet> Sheets { get; } =
    [
        Sheet(
            "settings",
            "setting;value",
            [.. SettingFormat.Names.Select(setting => $"{setting};{Given.GetValueOrDefault(setting)}")]
        ),
        Sheet("products", "product;size", "Chairs;1", "Tables;3"),
        Sheet("sites", "site;period;role;production_capacity", "Factory;;plant;420", "North;;market", "South;;market"),
        Sheet(
            "demand",
            "site;product;period;scenario;quantity;price;lost_sale_cost;backlog_cost;min_fill",
            ";Chairs;;;;55;5",
            ";Tables;;;;160;10",
            ";Chairs;1;;90",
            ";Tables;1;;30",
            ";Chairs;2..4;;normal(100, 20)",
            ";Tables;2..4;;uniform(20, 45)"
        ),
        Sheet("production", "site;product;period;scenario;cost", "Factory;Chairs;;;30", "Factory;Tables;;;95"),
        Sheet(
            "lanes",
            "from;to;product;period;scenario;cost;capacity;lead_time",
            "Factory;North;;;;2;;1",
            "Factory;South;;;;3.5;;1"
        ),
        Sheet(
            "stock",
            "site;product;period;initial;holding_cost;capacity;salvage_value",
            ";Chairs;;110;1;;15",
            ";Tables;;35;3;;50"
        ),
        Sheet("orders", "site"),
        Sheet("arrivals", "site"),
        Sheet("recipes", "site"),
        Sheet("scenarios", "period"),
    ];

    /// <summary>The columns that the header leaves out follow it.</summary>
    private static CaseSheet Sheet(string name, string header, params string[] rows)
    {
        string[] columns = [.. header.Split(';').Union(CaseFormat.Find(name)?.Columns.Select(column => column.Name) ?? [])];
        CaseCell Cell(string? text) =>
            string.IsNullOrEmpty(text) ? default
            : NumberText.TryParse(text, out double number) ? new(Number: number)
            : new(text);
        return new CaseSheet(
            name,
            columns,
            Array.ConvertAll(rows, row => columns.Select((_, at) => Cell(row.Split(';').ElementAtOrDefault(at))).ToArray())
        );
    }
}
