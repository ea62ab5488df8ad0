using Stockroute.Cases.Format;
using Stockroute.Tables.Columns;
using Stockroute.Tables.Spellings;

namespace Stockroute.Cases.Reading;

/// <summary>Gives each site its role. A role holds in every period, whichever periods its row names.</summary>
internal static class SiteRoles
{
    private const int NoRow = -1;

    // In the order of SiteRole.
    private static readonly string[] Roles = ["plant", "hub", "market"];
    private static readonly string[] SupplierWords = ["supplier", "vendor"];

    private static readonly string[][] Words =
    [
        ["plant", "supplier", "factory", "vendor", "manufacturer", "works"],
        ["hub", "warehouse", "dc", "depot", "distribution centre", "distribution center", "cross-dock"],
        ["market", "customer", "store", "shop", "retailer", "outlet"],
    ];

    /// <summary>A site whose role is faulty counts as a hub, which no empty key stands for.</summary>
    public static Site[] Read(Table table)
    {
        var names = table.Names("site").Names;
        var rows = RoleRows(table);
        var sites = new Site[names.Count];
        for (var site = 0; site < sites.Length; site++)
        {
            var row = rows[site + 1] == NoRow ? rows[0] : rows[site + 1];
            var role = row == NoRow ? -1 : RoleAt(table, row);
            sites[site] = new Site(names[site], role < 0 ? SiteRole.Hub : (SiteRole)role)
            {
                IsSupplier = role >= 0 && Titles.Match(table.Names("role").TextAt(row), SupplierWords) is not null,
            };
            if (row == NoRow && !table.IsIncomplete)
            {
                ReportMissing(table, site, rows);
            }
        }

        return sites;
    }

    /// <summary>The row that gives the role of all sites, and then the one for each site.</summary>
    private static int[] RoleRows(Table table)
    {
        var site = table.Names("site");
        var role = table.Names("role");
        var rows = new int[site.Names.Count + 1];
        Array.Fill(rows, NoRow);
        for (var row = 0; row < table.Count; row++)
        {
            var text = role.TextAt(row);
            if (text.Length == 0)
            {
                continue;
            }

            if (RoleAt(table, row) < 0 && role.IsNewMistake(text))
            {
                table.Fault(row, role, $"{Spelling.Quote(text)} is not a role{Spelling.Advice(text, Roles)}");
            }

            var earlier = rows[site[row] + 1];
            if (earlier == NoRow || RoleAt(table, earlier) < 0)
            {
                rows[site[row] + 1] = row;
            }
            else if (RoleAt(table, row) >= 0 && RoleAt(table, row) != RoleAt(table, earlier))
            {
                table.Fault(row, role, $"rows {table.RowNumber(earlier)} and {table.RowNumber(row)} give one site two roles");
            }
        }

        return rows;
    }

    private static int RoleAt(Table table, int row) =>
        Array.FindIndex(Words, words => Titles.Match(table.Names("role").TextAt(row), words) is not null);

    private static void ReportMissing(Table table, int site, int[] rows)
    {
        var column = table.Names("site");
        var name = column.Names[site];

        // A row that overrides a capacity and misspells its site looks like a new site without a role.
        var meant = table.Findings.IsFull(table.File)
            ? null
            : Spelling.SlipOf(name, [.. column.Names.All.Where((_, other) => rows[other + 1] != NoRow)]);
        var advice = meant is null ? "" : Spelling.DidYouMean(meant);
        var message = $"site {Spelling.Quote(name)} has no role (plant, hub or market){advice}";
        table.Fault(Array.IndexOf(column.Ids, site), table.Names("role"), message);
    }
}
