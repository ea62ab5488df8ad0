using Stockroute.Cases;

namespace Stockroute.Model;

/// <summary>
/// Finds what is settled before a period's outcome. Beside the lanes that take time, that is every site which has nothing to
/// respond with, and the one same-period lane by which such a site, keeping nothing, must send off what it has.
/// </summary>
internal static class CommitmentChoice
{
    public static Commitments Of(Case @case)
    {
        int[] sites = [.. Enumerable.Range(0, @case.Sites.Count)];
        IEnumerable<Conditions> outcomes = @case
            .Periods.SelectMany(period => period.Scenarios)
            .Select(scenario => scenario.Draws[0]);
        ByProduct<double>[] responses =
        [
            .. outcomes
                .SelectMany(outcome => new[] { outcome.Quantity, outcome.MarketSize })
                .Concat(@case.Periods.Select(period => period.DisposalCost))
                .Distinct(),
        ];
        ByProduct<bool>[] stocks = [.. @case.Periods.Select(period => period.CanStock).Distinct()];
        bool Any(Func<int, bool> holds) => Enumerable.Range(0, @case.Products.Count).Any(holds);
        bool Responds(int site) =>
            Any(product =>
                @case.UsesOrders[site, product] || Array.Exists(responses, table => !double.IsNaN(table[site, product]))
            );
        bool[] isEarly = Array.ConvertAll(sites, site => !Responds(site));
        Lane[] prompt = [.. @case.Lanes.Where(lane => lane.LeadTime == 0)];
        bool[] hasNoChoice = Array.ConvertAll(sites, site =>
            prompt.Count(lane => lane.From == site) == 1 && !Any(product => Array.Exists(stocks, table => table[site, product]))
        );
        bool IsCommitted(Lane lane) => lane.LeadTime > 0 || (isEarly[lane.From] && hasNoChoice[lane.From]);
        while (Array.Find(prompt, lane => !IsCommitted(lane) && (isEarly[lane.From] || isEarly[lane.To])) is Lane responding)
        {
            isEarly[responding.From] = isEarly[responding.To] = false;
        }

        return new Commitments(isEarly, [.. @case.Lanes.Select(IsCommitted)]);
    }
}
