namespace Stockroute.Cases.Tables;

/// <summary>The titles that ERP exports give to the columns of the format.</summary>
internal static class ColumnSynonyms
{
    public static string[] Of(string column) => column switch
    {
        "product" => ["item", "sku", "material", "article", "item number", "item code", "material number", "part number", "product code"],
        "site" => ["location", "location code", "site code"],
        "from" => ["origin", "from location", "from site"],
        "to" => ["destination", "to location", "to site"],
        "quantity" => ["qty"],
        "initial" => ["qty", "on hand", "qty on hand", "on hand qty", "opening stock"],
        "sd" => ["std", "stdev", "std dev", "standard deviation"],
        _ => [],
    };
}
