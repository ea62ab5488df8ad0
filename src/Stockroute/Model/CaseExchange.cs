using Stockroute.Cases;
using Stockroute.Cases.Draws;
using Stockroute.Sddp.Exchange;
using Stockroute.Sddp.Jobs;

namespace Stockroute.Model;

/// <summary>A case as StochOptFormat. Names hold a number as well as the user's words, which keeps them apart.</summary>
internal sealed class CaseExchange(CaseFile file)
{
    private readonly CaseModel model = new CaseModel(file.Case).Stages;
    private readonly Dictionary<Position, int> states = [];

    /// <summary>What the format cannot carry.</summary>
    public IEnumerable<string> Losses()
    {
        if (!model.Risk.IsNeutral)
        {
            yield return "StochOptFormat has no risk measures, so risk_weight is left out: "
                + "the file maximises expected profit, and has another optimum.";
        }

        if (file.Case.Continues)
        {
            yield return $"The file goes on for {file.Case.Periods.Count - file.Case.Horizon} periods after the "
                + "horizon, and counts their profit too.";
        }

        if (file.HasDistributions)
        {
            yield return "StochOptFormat has no distributions, so the file holds the samples that were drawn from them.";
        }
    }

    /// <summary>Why the format cannot hold the case; null if it can.</summary>
    public string? Objection()
    {
        Dictionary<string, bool> rules = new()
        {
            ["setup_cost, min_quantity, multiple or whole_units, which need integer variables"] = model.HasLots,
            ["a fill_rate, which ties all paths together"] = model.Targets.Length > 0,
            ["a safety_stock, which is a priority and no cost"] = model.Has(ActivityKind.BelowSafety),
        };
        string found = string.Join("; ", rules.Where(rule => rule.Value).Select(rule => rule.Key));
        return found == ""
            ? null
            : $"the export to StochOptFormat cannot hold this case, since it has {found}. Take that out of a copy, "
                + "and convert the copy.";
    }

    public void Write(Stream stream)
    {
        var workers = new Workers(Environment.ProcessorCount, CancellationToken.None);
        string description = string.Join(' ', ["A Stockroute case. The objective is its discounted profit.", .. Losses()]);
        SofWriter.Write(stream, model.ToProblem(workers), [.. model.Periods.Select(NamesOf)], description);
    }

    private StageNames NamesOf(PeriodModel period, int index) =>
        new(
            [.. period.Activities.Select(NameOf)],
            Array.ConvertAll(period.Opening, position => NameOf(position with { Due = position.Due - index })),
            Array.ConvertAll(period.Closing, position => NameOf(position with { Due = position.Due - index - 1 }))
        );

    private string NameOf(Activity activity, int column)
    {
        if (activity.Kind != ActivityKind.Ship)
        {
            return $"{activity.Kind}_{column}[{Site(activity.Place)},{Product(activity.Product)}]";
        }

        Lane lane = file.Case.Lanes[activity.Place];
        return $"Ship_{column}[{Site(lane.From)},{Site(lane.To)},{Product(activity.Product)}]";
    }

    /// <summary>Its due period counts from the one that receives it, so that the same states serve every period.</summary>
    private string NameOf(Position position)
    {
        states.TryAdd(position, states.Count);
        return $"{position.Kind}_{states[position]}[{Site(position.Site)},{Product(position.Product)},+{position.Due}]";
    }

    private string Site(int site) => file.Case.Sites[site].Name;

    private string Product(int product) => file.Case.Products[product].Name;
}
