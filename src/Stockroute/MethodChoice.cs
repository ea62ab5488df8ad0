using System.Globalization;
using Stockroute.Model;
using Stockroute.Model.Pricing;
using Stockroute.Policies;
using Stockroute.Sddp;
using Stockroute.Sddp.Cuts;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Exact;
using Stockroute.Sddp.Pricing;
using Stockroute.Sddp.Saving;
using Stockroute.Sddp.Training;

namespace Stockroute;

/// <summary>Picks the method for a case from its size and structure, and sets it up to go on from a saved policy.</summary>
internal sealed class MethodChoice(CaseModel model, SolveOptions options, double gap, Workers workers)
{
    /// <summary>In variables. Joint cuts close a tiny tree at once, and a small one sooner than prices can be tuned.</summary>
    private const double TinyTree = 1_000;

    /// <summary>A resumed run must not be judged on the paths that the first one learnt from.</summary>
    public long Seed { get; } = unchecked(options.Seed + ((options.Resume?.Iterations ?? 0) * 1_000_003L));

    /// <summary>Set if the method tunes prices.</summary>
    public Decomposition? Prices { get; private set; }

    /// <exception cref="UnsolvableCaseException">The tree is too large for the exact method.</exception>
    public IMethod Make()
    {
        if (options.Method == SolveMethod.Exact)
        {
            return model.TreeColumns <= WholeTree.MostColumns ? new WholeTree(model.ToProblem(workers)) : throw TooLarge();
        }

        if (options.Resume is not Policy saved)
        {
            return Fresh();
        }

        IGeneralPolicy? rule = saved.Rule is TablePolicy table ? table.Fallback : saved.Rule;
        IMethod method = rule is CutPolicy ? Restored(rule) : Fresh();
        if (Prices is not null && saved.Tuning.Length > 0)
        {
            RestorePrices(Prices, saved.Tuning);
        }

        return new Resumed(method, saved.Rule, saved.CostBound);
    }

    private static string Count(double count) => count.ToString(count < 1e12 ? "N0" : "0.#e0", CultureInfo.InvariantCulture);

    private IMethod Fresh()
    {
        var priceable = new PriceableCase(model);
        if (options.PricesOnly)
        {
            return Prices = new Decomposition(priceable, gap, Seed, workers);
        }

        bool isSmall = model.HasSmallTree && model.HasFewStates;
        if (options.Method == SolveMethod.Sddp || (isSmall && model.TreeColumns <= TinyTree) || !priceable.HasStores)
        {
            return Cuts(workers);
        }

        var prices = new Decomposition(priceable, gap, Seed, workers);
        return isSmall && (prices.HasPrices || !model.Risk.IsNeutral) ? Cuts(workers) : new Escalation(Prices = prices, Cuts);
    }

    private JointCuts Cuts(Workers some) => new(model.ToProblem(some), Seed);

    private JointCuts Restored(IGeneralPolicy rule)
    {
        byte[] bytes = RuleReader.BytesOf(rule.Write);
        using var reader = new PolicyReader(bytes, 1, bytes.Length - 1);
        JointCuts cuts = Cuts(workers);
        cuts.Restore(reader);
        return cuts;
    }

    private void RestorePrices(Decomposition prices, byte[] tuning)
    {
        try
        {
            using var reader = new PolicyReader(tuning, 0, tuning.Length);
            prices.RestoreProgress(reader, workers);
        }
        catch (InvalidDataException)
        {
            // Another release priced other things. The saved policy and bound still stand while prices are tuned anew.
        }
    }

    private UnsolvableCaseException TooLarge() => new(
        $"The scenario tree is too large to solve whole: its {Count(model.Lattice.TreeWidths()[^1])} paths need {Count(model.TreeColumns)} "
        + $"variables, and the limit is {Count(WholeTree.MostColumns)}. Use the method auto, or fewer periods, scenarios or samples.");
}
