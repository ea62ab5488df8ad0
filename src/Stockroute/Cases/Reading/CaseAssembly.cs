using Stockroute.Cases.Draws;
using Stockroute.Cases.Format;
using Stockroute.Tables;

namespace Stockroute.Cases.Reading;

/// <summary>A case whose rows have been combined, before anything is forecast or drawn.</summary>
internal sealed record CaseAssembly(Case Outline, ScenarioOutline[][] Scenarios)
{
    /// <exception cref="InvalidCaseException">The case has faults.</exception>
    public static CaseAssembly Of(
        SettingsTable settingsTable,
        Settings settings,
        CaseTables tables,
        string? after,
        Findings findings
    )
    {
        var sites = SiteRoles.Read(tables.Sites);
        RowRules.Check(tables);

        // Rows cannot be combined without knowing what their keys range over.
        if (settings.Periods == 0 || tables.Sites.IsIncomplete || tables.Products.IsIncomplete)
        {
            throw findings.ToException();
        }

        int? horizon = settings.Ending == Ending.Continue ? settings.Periods : null;
        var network = new Network(tables, sites, horizon);
        var own = Over(settings.Periods);
        if (horizon is null)
        {
            return own;
        }

        var whole = Over(
            settings.Periods + Continuation.PeriodsAfter(new SupplyRoutes(own.Outline, own.Scenarios, atLeastCost: true))
        );
        return whole with { Outline = Continuation.Close(whole.Outline, whole.Scenarios) };

        CaseAssembly Over(int periods)
        {
            var chain = new ScenarioChain(tables.Scenarios, horizon).Follow(periods, after);
            CheckSize(network, chain, settingsTable, findings);
            var lookup = new ColumnLookup(network, periods);
            var assembly = new CaseAssembly(
                LookUpCase(lookup, network, tables, settings, periods, chain),
                LookUpScenarios(lookup, chain ?? [])
            );
            findings.ThrowIfFaulty();
            return assembly;
        }
    }

    private static void CheckSize(Network network, Branching[]? chain, SettingsTable settings, Findings findings)
    {
        long outcomes = chain is null ? settings.Settings.Periods : 0;
        foreach (var branching in chain ?? [])
        {
            outcomes += branching.Scenarios.Length;
        }

        if (Limits.SizeOf(outcomes, network.Sites.Length, network.Lanes.Length, network.Products.Length) > Limits.ModelSize)
        {
            var size = $"{network.Sites.Length} sites, {network.Lanes.Length} lanes and {network.Products.Length} products";
            var message = $"the case is too large: {size} over {outcomes} scenarios in all periods together";
            findings.Fault(settings.File, settings.RowNumberOf("periods"), "value", message);
            throw findings.ToException();
        }
    }

    private static Case LookUpCase(
        ColumnLookup lookup,
        Network network,
        CaseTables tables,
        Settings settings,
        int count,
        Branching[]? chain
    )
    {
        var periods = new Period[count];
        for (var period = 0; period < periods.Length; period++)
        {
            periods[period] = lookup.At(period) with { Probabilities = chain?[period].Probabilities ?? [] };
        }

        return new Case
        {
            Settings = settings,
            Sites = network.Sites,
            Products = network.Products,
            Lanes = network.Lanes,
            Periods = periods,
            Recipes = RecipeLookup.Read(tables.Recipes),
            Numbers = lookup.SeasonNumbers(),
            Coverages = lookup.SeasonCoverages(),
        };
    }

    private static ScenarioOutline[][] LookUpScenarios(ColumnLookup lookup, Branching[] chain)
    {
        var outlines = new ScenarioOutline[chain.Length][];
        for (var period = 0; period < chain.Length; period++)
        {
            var scenarios = chain[period].Scenarios;
            outlines[period] = new ScenarioOutline[scenarios.Length];
            for (var i = 0; i < scenarios.Length; i++)
            {
                outlines[period][i] = lookup.At(period, scenarios[i]);
            }
        }

        return outlines;
    }
}
