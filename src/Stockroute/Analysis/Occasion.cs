using Stockroute.Cases;
using Stockroute.Model;
using Stockroute.Sddp.Evaluation;

namespace Stockroute.Analysis;

/// <summary>What a policy did in one period on some of its paths.</summary>
internal sealed record Occasion(Conditions Conditions, double[] Levels, double Weight)
{
    public static List<Occasion> AllIn(CaseModel model, int period, IEnumerable<Walk> walks)
    {
        var reader = new PeriodReader(model.Case, model.Periods[period]);
        var occasions = new List<Occasion>();
        foreach (Walk walk in walks)
        {
            foreach ((int position, Vertex vertex) in walk.Tree.Levels[period].Index())
            {
                if (walk.Decisions?[period][position] is double[] levels)
                {
                    occasions.Add(new Occasion(model.Timeline.ConditionsOf(period, vertex.Outcome), reader.Clean(levels), vertex.Weight));
                }
            }
        }

        return occasions;
    }

    public double Level(int column) => column < 0 ? 0 : Levels[column];
}
