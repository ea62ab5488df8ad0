using Stockroute.Cases.Format;
using Stockroute.Tables.Columns;
using Stockroute.Tables.Spellings;

namespace Stockroute.Cases.Reading;

/// <summary>Finds rows whose cells are each valid but do not go together.</summary>
internal static class RowRules
{
    public static void Check(CaseTables tables)
    {
        RequireDifferent(tables.Lanes, "from", "to", "a lane cannot lead from a site to itself");
        RequireDifferent(tables.Recipes, "product", "component", "a product cannot be its own component");
        foreach (var table in CaseFormat.Tables)
        {
            foreach (var column in table.Columns.OfType<NumberDefinition>().Where(column => column.Forbids is not null))
            {
                ForbidKeys(tables[table], column.Name, column.Forbids!.Keys, column.Forbids.Reason);
            }
        }

        RequireKnownPredecessors(tables.Scenarios, tables.ScenarioNames);
        ForbidTwoSpreads(tables.Demand);
        CheckPriceRanges(tables.Demand);
    }

    private static void CheckPriceRanges(Table demand)
    {
        var ceiling = demand.Numbers(CaseFormat.MaxPrice.Name);
        for (var row = 0; ceiling.IsPresent && row < demand.Count; row++)
        {
            if (ceiling[row] < demand.Numbers(CaseFormat.MinPrice.Name)[row])
            {
                demand.Fault(row, ceiling, "must not be below the min_price");
            }
        }
    }

    private static void ForbidTwoSpreads(Table demand)
    {
        var deviation = demand.Numbers("sd");
        for (var row = 0; deviation.IsPresent && row < demand.Count; row++)
        {
            var hasMarketSize = demand.Numbers("market_size").IsFilled(row);
            if (deviation[row] > 0 && (hasMarketSize || demand.Numbers("quantity").DistributionAt(row) is not null))
            {
                var advice = hasMarketSize
                    ? "write the market_size as a distribution, such as gamma(100, 20)"
                    : "this one is a distribution already";
                demand.Fault(row, deviation, $"goes with a quantity that is a number; {advice}");
            }
        }
    }

    private static void RequireDifferent(Table table, string first, string second, string message)
    {
        var one = table.Names(first);
        var other = table.Names(second);
        for (var row = 0; row < table.Count; row++)
        {
            if (one[row] == other[row])
            {
                table.Fault(row, other, message);
            }
        }
    }

    private static void ForbidKeys(Table table, string value, IReadOnlyList<string> keys, string reason)
    {
        var column = table.Numbers(value);
        for (var row = 0; column.IsPresent && row < table.Count; row++)
        {
            if (column.IsFilled(row) && FirstFilled(table, row, keys) is string key)
            {
                table.Fault(row, column, $"{reason}, so give it in a row that names no {key}");
                column.IsDamaged = true;
            }
        }
    }

    private static string? FirstFilled(Table table, int row, IReadOnlyList<string> keys)
    {
        foreach (var key in keys)
        {
            if (table.Find(key) is PeriodColumn periods ? periods.IsFilled(row) : table.Names(key)[row] != Names.None)
            {
                return key;
            }
        }

        return null;
    }

    /// <summary>A row may follow a scenario that only a later row lists, so this waits until the table is read.</summary>
    private static void RequireKnownPredecessors(Table table, Names scenarios)
    {
        var after = table.Names("after");
        for (var row = 0; row < table.Count; row++)
        {
            var name = after.TextAt(row);
            if (name.Length == 0 || scenarios.IdOf(name) != Names.None)
            {
                continue;
            }

            table.IsIncomplete = true;
            if (after.IsNewMistake(name))
            {
                var advice = table.Findings.IsFull(table.File) ? "" : Spelling.Advice(name, scenarios.All);
                table.Fault(row, after, $"{Spelling.Quote(name)} is not {scenarios.Expected}{advice}");
            }
        }
    }
}
