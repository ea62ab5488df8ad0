using Stockroute.Methods.Lagrangian.Stores;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Problems;

namespace Stockroute.Methods.Lagrangian;

/// <summary>
/// What a unit more of an upper limit saves in a relaxation, which estimates what it saves in the real problem.
/// </summary>
internal static class LimitEstimates
{
    private const int Points = 48;

    /// <summary>The step of a difference quotient, in a store's volume.</summary>
    private const double Step = 0.02;

    /// <summary>By stage and limit.</summary>
    public static double[][] Of(Relaxation relaxation, Slot[][] limits, Workers workers)
    {
        DualizedProblem problem = relaxation.Problem;
        Dictionary<Slot, double>[] worth = Array.ConvertAll(limits, stage => stage.ToDictionary(slot => slot, _ => 0.0));
        int[] stores = [.. Enumerable.Range(0, problem.Stores.Length)];
        IEnumerable<Saving> ofStores = workers.Map(stores, store => OfStore(relaxation, store)).SelectMany(own => own);
        IEnumerable<Saving> ofStages = Enumerable.Range(0, limits.Length).SelectMany(stage => OfStage(relaxation, stage));
        foreach (Saving saving in ofStages.Concat(ofStores))
        {
            if (worth[saving.Stage].ContainsKey(saving.Slot))
            {
                worth[saving.Stage][saving.Slot] += saving.Amount;
            }
        }

        return [.. limits.Select((slots, stage) => Array.ConvertAll(slots, slot => worth[stage][slot]))];
    }

    private static IEnumerable<Saving> OfStage(Relaxation relaxation, int stage)
    {
        double[][] duals = relaxation.Duals[stage];
        double[] weight = relaxation.Problem.Expanded.Layers[stage].Weight;
        foreach (Resource resource in relaxation.Problem.Stages[stage].Resources)
        {
            if ((resource.StandsFor ?? resource).Slot is Slot slot)
            {
                double mean = weight.Zip(duals[resource.Index], (mass, dual) => mass * dual).Sum();
                yield return new Saving(resource.StandsFor is null ? stage : stage + 1, slot, mean);
            }
        }

        foreach (Link link in relaxation.Problem.Stages[stage].Links.Where(link => link.Column >= 0))
        {
            double ProfitIn(int outcome) =>
                -link.Cost[outcome] - link.Uses.Sum(use => use.Amount[outcome] * duals[use.Resource.Index][outcome]);
            double SavingIn(int outcome, double mass) =>
                link.Upper[outcome] <= link.Ceiling ? mass * Math.Max(0, ProfitIn(outcome)) : 0;
            double mean = weight.Select((mass, outcome) => SavingIn(outcome, mass)).Sum();
            yield return new Saving(stage, new Slot(DataField.Upper, link.Column), mean);
        }
    }

    /// <summary>A store's own limits have no dual, so it is solved again with each one that it reaches raised.</summary>
    private static List<Saving> OfStore(Relaxation relaxation, int index)
    {
        Store store = relaxation.Problem.Stores[index];
        LevelRange[] visited = relaxation.Visited[index];
        double step = Step * store.Volume;
        StoreBound? bound = null;
        double? usual = null;
        var savings = new List<Saving>();
        foreach ((int stage, StoreStage data) in store.Stages.Index())
        {
            double highest = stage + 1 < visited.Length ? visited[stage + 1].To : visited[stage].To + data.Inflow + store.Volume;
            if (data.KeepColumn >= 0 && data.KeepLimit <= highest)
            {
                Try(stage, data.KeepColumn, data with { KeepLimit = data.KeepLimit + step });
            }

            if (data.LaterColumn >= 0 && data.LaterLimit <= highest + data.OweLimit.Max())
            {
                Try(stage, data.LaterColumn, data with { LaterLimit = data.LaterLimit + step });
            }
        }

        return savings;

        double? ProfitOf(Store some)
        {
            bound ??= new StoreBound(relaxation.Problem.Expanded, Points);
            ValueCurve[][]? curves = bound.Solve(some, relaxation.Duals, visited);
            return curves?[0][0].FacetAt(0).Line.At(0);
        }

        void Try(int stage, int column, StoreStage raised)
        {
            StoreStage[] stages = [.. store.Stages];
            stages[stage] = raised;
            double gain = (ProfitOf(store with { Stages = stages }) - (usual ??= ProfitOf(store))) ?? 0;
            savings.Add(new Saving(stage, new Slot(DataField.Upper, column), Math.Max(0, gain) / step));
        }
    }

    private readonly record struct Saving(int Stage, Slot Slot, double Amount);
}
