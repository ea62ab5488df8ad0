using Stockroute.Cases.Format;
using Stockroute.Tables.Spellings;

namespace Stockroute.Cases.Export;

/// <summary>A small working case to start from, with every table and column in place. Its figures are invented.</summary>
internal static class Template
{
    public static IReadOnlyList<CaseSheet> Sheets { get; } =
    [
        SettingsSheet(["periods;4", "timing;before_demand"]),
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

    /// <summary>Another case in the same form. Each table is given by its lines, with semicolons between the cells.</summary>
    public static IReadOnlyList<CaseSheet> From(Dictionary<string, string[]> tables)
    {
        CaseSheet Own(string name) =>
            name == SettingFormat.Table ? SettingsSheet(tables[name])
            : tables.TryGetValue(name, out string[]? lines) ? Sheet(name, lines[0], lines[1..])
            : Sheet(name, CaseFormat.Find(name)!.Columns[0].Name);
        return [.. Sheets.Select(sheet => sheet.Name).Union(tables.Keys).Select(Own)];
    }

    private static CaseSheet SettingsSheet(string[] given)
    {
        string RowOf(string setting) =>
            given.FirstOrDefault(row => row.StartsWith(setting + ';', StringComparison.Ordinal), setting);
        return Sheet(SettingFormat.Table, "setting;value", [.. SettingFormat.Names.Select(RowOf)]);
    }

    /// <summary>The columns that the header leaves out follow it.</summary>
    private static CaseSheet Sheet(string name, string header, params string[] rows)
    {
        string[] columns = [.. header.Split(';').Union(CaseFormat.Find(name)?.Columns.Select(column => column.Name) ?? [])];
        CaseCell Cell(string? text) =>
            string.IsNullOrEmpty(text) ? default
            : NumberText.TryParse(text, out double number) ? new(Number: number)
            : DateOnly.TryParseExact(text, "yyyy-MM-dd", out DateOnly date) ? new(Date: date)
            : new(text);
        return new CaseSheet(
            name,
            columns,
            Array.ConvertAll(rows, row => columns.Select((_, at) => Cell(row.Split(';').ElementAtOrDefault(at))).ToArray())
        );
    }
}
