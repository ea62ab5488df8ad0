using Stockroute.Tables.Columns;

namespace Stockroute.Cases.Format;

/// <summary>The keys that several tables have.</summary>
internal static class KeyDefinitions
{
    private const string EveryMarket =
        "Empty means every market. Of the rows that give a value, the one with most of its keys filled counts.";

    private const string SomePeriods =
        "One period, such as 3, or a range, such as 2..6. Dates work once the settings start and period_length are given. "
        + "Empty means every period.";

    public static NameDefinition SiteKey(string help = EveryMarket, Need need = Need.Optional) =>
        new("site")
        {
            Help = help,
            ListedIn = "sites",
            Need = need,
            Synonyms = UsualTitles.Site,
        };

    public static NameDefinition LaneEnd(string name, string synonym, string help) =>
        new(name)
        {
            Help = help,
            ListedIn = "sites",
            Need = Need.EveryRow,
            Synonyms = [synonym, $"{name} location", $"{name} site"],
        };

    public static NameDefinition ProductKey(string help = "Empty means every product.", Need need = Need.Optional) =>
        new("product")
        {
            Help = help,
            ListedIn = "products",
            Need = need,
            Synonyms = UsualTitles.Product,
        };

    public static PeriodDefinition PeriodKey(string help = SomePeriods, Need need = Need.Optional) =>
        new() { Help = help, Need = need };

    public static NameDefinition ScenarioKey(
        string help = "One from the sheet scenarios. Empty means every scenario.",
        Need need = Need.Optional
    ) =>
        new("scenario")
        {
            Help = help,
            ListedIn = "scenarios",
            Need = need,
        };
}
