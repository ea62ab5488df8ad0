using Stockroute.Cases;
using Stockroute.Results;
using Stockroute.Simulation;
using Stockroute.Solving;

namespace Stockroute.Studies;

/// <summary>The policy for one risk weight: how its training ended, and how it did on the study's common paths.</summary>
internal sealed record RiskRow(double Weight, SolveProgress Training, Performance Performance);

/// <summary>What protection against the worst tail costs in expected profit.</summary>
internal static class RiskStudy
{
    public static IReadOnlyList<double> UsualWeights { get; } = [0, 0.25, 0.5, 0.75, 0.9];

    public static IReadOnlyList<RiskRow> Run(Study study, IReadOnlyList<double> weights, PathOptions asked)
    {
        Case @case = study.Case;
        var rows = new List<RiskRow>();
        foreach (double weight in weights)
        {
            string activity = FormattableString.Invariant($"risk weight {weight}");
            Case withWeight = @case with { Settings = @case.Settings with { RiskWeight = weight } };
            if (study.Train(withWeight, activity) is not TrainedCase trained)
            {
                break;
            }

            PathSet paths = study.Paths(trained.Model, asked, Simulator.UsualPaths(trained.Model.PathColumns));
            Performance? performance = study.Simulate(Study.PolicyOf(trained), trained.Model, paths, activity);
            if (performance is null || study.IsCancelled)
            {
                break;
            }

            // A bound over the periods after the horizon too would not go with the horizon's profit.
            SolveProgress final = @case.Continues ? trained.Log[^1] with { ProfitBound = null } : trained.Log[^1];
            rows.Add(new RiskRow(weight, final, performance));
        }

        return rows;
    }
}
