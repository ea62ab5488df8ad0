using System.Text;
using Stockroute.Cases.Draws;
using Stockroute.Cases.Format;
using Stockroute.Tables;
using Stockroute.Tables.Files;
using Stockroute.Tables.Spellings;

namespace Stockroute.Cases.Reading;

/// <summary>A case together with the rows that it was read from.</summary>
internal sealed record CaseSource(CaseFile File, SettingsTable Settings, CaseTables Tables);

/// <summary>Reads a case: first each cell, then each row, then how the rows combine.</summary>
internal static class CaseReader
{
    /// <exception cref="InvalidCaseException">The case has faults.</exception>
    public static CaseFile Read(string path, Encoding? encoding = null) => Open(path, encoding).File;

    /// <summary>The encoding is that of text files which do not declare theirs; without one it is inferred.</summary>
    /// <exception cref="InvalidCaseException">The case has faults.</exception>
    public static CaseSource Open(string path, Encoding? encoding = null)
    {
        using var files = new CaseFiles(path, CaseTables.TableNames, encoding);
        return Open(files);
    }

    /// <exception cref="InvalidCaseException">The case has faults.</exception>
    public static CaseSource Open(IEnumerable<MemoryTable> tables)
    {
        using var files = new CaseFiles(tables, CaseTables.TableNames);
        return Open(files);
    }

    private static CaseSource Open(CaseFiles files)
    {
        var dialects = new Dialects();
        for (var isFirst = true; ; isFirst = false)
        {
            var source = files.Source(dialects, out var findings);
            var settings = new SettingsTable(source, findings);
            var periods = settings.Settings.Periods > 0 ? settings.Settings.Periods : Limits.Periods;
            var tables = new CaseTables(source, findings, periods, settings.Settings.Calendar);
            var mustReadAgain = dialects.Settle(settings.Conventions, out var doubts);
            doubts.ThrowIfAny();
            if (!mustReadAgain || !isFirst)
            {
                dialects.Report(findings, settings.Conventions);
                var conventions = settings.Conventions with { Mark = settings.Conventions.Mark ?? dialects.SharedMark };
                return new CaseSource(Combine(settings, tables, findings, conventions), settings, tables);
            }
        }
    }

    private static CaseFile Combine(SettingsTable settingsTable, CaseTables tables, Findings findings, Conventions conventions)
    {
        var settings = settingsTable.Settings;
        var sites = SiteRoles.Read(tables.Sites);
        RowRules.Check(tables);

        // Rows cannot be combined without knowing what their keys range over.
        if (settings.Periods == 0 || tables.Sites.IsIncomplete || tables.Products.IsIncomplete)
        {
            throw findings.ToException();
        }

        var chain = new ScenarioChain(tables.Scenarios).Follow(settings.Periods);
        var network = new Network(tables, sites);
        CheckSize(network, chain, settingsTable, findings);
        var lookup = new ColumnLookup(network, settings.Periods);
        var outline = LookUpCase(lookup, network, tables, settings, chain);
        var scenarios = LookUpScenarios(lookup, chain ?? []);
        findings.ThrowIfFaulty();
        var samplesCell = new CellAddress(settingsTable.File, settingsTable.RowNumberOf("samples"), "value");
        return new CaseFile(outline, scenarios, findings.Notices, samplesCell) { Conventions = conventions };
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

    private static Case LookUpCase(ColumnLookup lookup, Network network, CaseTables tables, Settings settings, Branching[]? chain)
    {
        var periods = new Period[settings.Periods];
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
