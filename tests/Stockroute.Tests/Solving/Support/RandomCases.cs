using Stockroute.Cases;
using Stockroute.Cases.Draws;
using Stockroute.Cases.Reading;

namespace Stockroute.Tests.Solving.Support;

/// <summary>
/// Small cases that mix every feature of the format. Some are infeasible, and with many subsidies some are unbounded.
/// </summary>
internal static class RandomCases
{
    public static CaseFolder Folder(int seed, RandomCaseOptions? options = null)
    {
        var outline = new RandomOutline(new Dice(seed), options ?? new RandomCaseOptions());
        CsvTable[] tables = [.. outline.Tables(), .. new RandomSupply(outline).Tables(), .. new RandomMarkets(outline).Tables()];
        return CaseFolder.Of([.. tables.Select(table => (table.Name, table.Text))]);
    }

    public static Case Read(int seed, RandomCaseOptions? options = null) => Open(seed, options).Case;

    public static CaseFile Open(int seed, RandomCaseOptions? options = null)
    {
        using var folder = Folder(seed, options);
        return CaseReader.Read(folder.Path);
    }
}
