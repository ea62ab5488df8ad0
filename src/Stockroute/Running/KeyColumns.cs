using Stockroute.Cases;
using Stockroute.Cases.Format;
using Stockroute.Model;
using Stockroute.Tables.Columns;
using Stockroute.Tables.Spellings;

namespace Stockroute.Running;

/// <summary>The key columns of a table that goes with a case and may use only its names.</summary>
/// <param name="model">The case.</param>
/// <param name="isOpenEnded">Whether periods may lie before or after the case's.</param>
internal sealed class KeyColumns(CaseModel model, bool isOpenEnded = false)
{
    private readonly Names sites = Names.Of(model.Case.Sites.Select(site => site.Name), "a site of the case");

    public NameColumn Product { get; } =
        Key(
            "product",
            Names.Of(model.Case.Products.Select(product => product.Name), "a product of the case"),
            UsualTitles.Product
        );

    public PeriodColumn Period { get; } =
        new(isOpenEnded || model.Case.Continues ? Limits.Periods : model.Periods.Length, calendar: model.Case.Settings.Calendar)
        {
            IsKey = true,
            KeepsPast = isOpenEnded,
        };

    public NameColumn Scenario { get; } = Key("scenario", Names.Of(ScenarioNames(model.Case), "a scenario of the case"), []);

    public NumberColumn Draw { get; } = new("draw", NumberRange.Whole(1, Limits.Samples)) { IsMeasure = false };

    public NameColumn Site(string title) =>
        Key(title, sites, title == "site" ? [.. UsualTitles.Site, "store", "warehouse", "plant"] : []);

    /// <summary>A period's outcomes that a row's scenario and draw leave; null, with a fault, if there are none.</summary>
    public int[]? OutcomesAt(Table table, int row, int period)
    {
        IReadOnlyList<Scenario> scenarios = model.Case.Periods[period].Scenarios;
        string name = Scenario.TextAt(row);
        int draws = model.Timeline.DrawsOf(period);
        if (name != "" && !scenarios.Any(scenario => scenario.Name == name))
        {
            table.Fault(row, Scenario, $"{Spelling.Quote(name)} cannot happen in period {period + 1}");
            return null;
        }

        if (Draw[row] > draws)
        {
            table.Fault(row, Draw, $"period {period + 1} has no draw {Draw[row]}");
            return null;
        }

        bool FitsScenario(int outcome) => name == "" || scenarios[outcome / draws].Name == name;
        bool FitsDraw(int outcome) => !Draw.IsFilled(row) || (outcome % draws) + 1 == Draw[row];
        return [.. Enumerable.Range(0, scenarios.Count * draws).Where(outcome => FitsScenario(outcome) && FitsDraw(outcome))];
    }

    private static IEnumerable<string> ScenarioNames(Case @case) =>
        @case.Periods.SelectMany(period => period.Scenarios).Select(scenario => scenario.Name).Where(name => name != "");

    private static NameColumn Key(string title, Names names, IReadOnlyList<string> synonyms) =>
        new(title, names) { IsKey = true, Synonyms = synonyms };
}
