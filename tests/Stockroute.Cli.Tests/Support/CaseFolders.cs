namespace Stockroute.Cli.Tests.Support;

/// <summary>Writes small cases for the program to read.</summary>
internal static class CaseFolders
{
    /// <summary>One shop makes at 1 and sells 10 at 3, for a profit of 20.</summary>
    public static string Shop(string folder, string product = "Tea")
    {
        Write(folder, "settings", "setting,value", "periods,1");
        Write(folder, "sites", "site,role", "Shop,market");
        Write(folder, "products", "product", product);
        Write(folder, "production", "site,cost", "Shop,1");
        Write(folder, "demand", "quantity,price", "10,3");
        return folder;
    }

    /// <summary>Many products share a plant over many periods, so no run reaches a gap of 0.</summary>
    public static string Endless(string folder)
    {
        Write(folder, "settings", "setting,value", "periods,12", "samples,10");
        Write(folder, "sites", "site,role,production_capacity", "Shop,market,800");
        Write(folder, "products", ["product", .. Enumerable.Range(1, 8).Select(number => $"P{number}")]);
        Write(folder, "production", "site,cost,lead_time", "Shop,10,1");
        Write(folder, "stock", "holding_cost", "0.2");
        Write(folder, "demand", "market_size,price_slope", "\"uniform(100, 500)\",0.1");
        return folder;
    }

    public static string Repository(string relativePath)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Stockroute.slnx")))
        {
            folder = folder.Parent!;
        }

        return Path.Combine(folder.FullName, relativePath);
    }

    public static void Write(string folder, string table, params string[] lines)
    {
        Directory.CreateDirectory(folder);
        File.WriteAllLines(Path.Combine(folder, table + ".csv"), lines);
    }
}
