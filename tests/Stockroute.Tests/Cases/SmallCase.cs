using Stockroute.Cases;
using Stockroute.Cases.Draws;
using Stockroute.Cases.Reading;

namespace Stockroute.Tests.Cases;

/// <summary>A valid case of three periods, in which a test replaces the tables that it is about. '|' ends a line.</summary>
internal static class SmallCase
{
    public const int Factory = 0;
    public const int Depot = 1;
    public const int North = 2;
    public const int South = 3;
    public const int Bolt = 0;
    public const int Nut = 1;

    private static readonly (string Table, string Text)[] Tables =
    [
        ("settings", "setting,value|periods,3"),
        ("sites", "site,role|Factory,plant|Depot,hub|North,market|South,market"),
        ("products", "product,size|Bolt,2|Nut,"),
        ("demand", "quantity|10"),
    ];

    public static CaseFolder Folder(params (string Table, string Text)[] tables) =>
        CaseFolder.Of([.. Tables.Concat(tables).Select(table => (table.Table, table.Text.Replace('|', '\n')))]);

    public static CaseFile Open(params (string Table, string Text)[] tables)
    {
        using var folder = Folder(tables);
        return CaseReader.Read(folder.Path);
    }

    public static Case Read(params (string Table, string Text)[] tables) => Open(tables).Case;

    public static IReadOnlyList<Fault> Faults(params (string Table, string Text)[] tables) =>
        Assert.Throws<InvalidCaseException>(() => Open(tables)).Faults;

    public static Conditions Only(this Period period) => Assert.Single(Assert.Single(period.Scenarios).Draws);
}
