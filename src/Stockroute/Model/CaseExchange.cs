using Stockroute.Cases.Draws;
using Stockroute.Sddp.Exchange;
using Stockroute.Sddp.Jobs;

namespace Stockroute.Model;

/// <summary>A case as StochOptFormat. Names hold a number as well as the user's words, which keeps them apart.</summary>
internal sealed class CaseExchange(CaseFile file)
{
    private readonly CaseModel model = new(file.Case);
    private readonly Dictionary<Position, int> states = [];

    /// <summary>What the format cannot carry.</summary>
    public IEnumerable<string> Losses()
    {
        if (!model.Risk.IsNeutral)
        {
            yield return "StochOptFormat has no risk measures, so risk_weight is left out: the file maximises expected profit, and has another optimum.";
        }

        if (file.HasDistributions)
        {
            yield return "StochOptFormat has no distributions, so the file holds the samples that were drawn from them.";
        }
    }

    public void Write(Stream stream) =>
        SofWriter.Write(
            stream,
            model.ToProblem(new Workers(Environment.ProcessorCount, CancellationToken.None)),
            [.. model.Periods.Select(NamesOf)],
            string.Join(' ', ["A Stockroute case. The objective is its discounted profit.", .. Losses()])
        );

    private StageNames NamesOf(PeriodModel period, int index) =>
        new(
            [.. period.Activities.Select(NameOf)],
            Array.ConvertAll(period.Opening, position => NameOf(position with { Due = position.Due - index })),
            Array.ConvertAll(period.Closing, position => NameOf(position with { Due = position.Due - index - 1 }))
        );

    private string NameOf(Activity activity, int column) =>
        activity.Kind == ActivityKind.Ship
            ? $"Ship_{column}[{Site(file.Case.Lanes[activity.Place].From)},{Site(file.Case.Lanes[activity.Place].To)},{Product(activity.Product)}]"
            : $"{activity.Kind}_{column}[{Site(activity.Place)},{Product(activity.Product)}]";

    /// <summary>Its due period counts from the one that receives it, so that the same states serve every period.</summary>
    private string NameOf(Position position)
    {
        states.TryAdd(position, states.Count);
        return $"{position.Kind}_{states[position]}[{Site(position.Site)},{Product(position.Product)},+{position.Due}]";
    }

    private string Site(int site) => file.Case.Sites[site].Name;

    private string Product(int product) => file.Case.Products[product].Name;
}
