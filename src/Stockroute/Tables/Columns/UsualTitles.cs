namespace Stockroute.Tables.Columns;

/// <summary>What ERP exports call the columns that many tables have, the most usual first.</summary>
internal static class UsualTitles
{
    public static IReadOnlyList<string> Site { get; } = ["location", "location code", "site code"];

    public static IReadOnlyList<string> Product { get; } =
    [
        "item",
        "sku",
        "material",
        "article",
        "item number",
        "item code",
        "item no",
        "item id",
        "material number",
        "part number",
        "product code",
        "product id",
        "stock code",
    ];
}
