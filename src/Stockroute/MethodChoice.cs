using System.Globalization;
using Stockroute.Model;
using Stockroute.Model.Pricing;
using Stockroute.Sddp;
using Stockroute.Sddp.Cuts;
using Stockroute.Sddp.Exact;
using Stockroute.Sddp.Pricing;
using Stockroute.Sddp.Training;

namespace Stockroute;

/// <summary>Picks the method for a case from its size and structure.</summary>
internal static class MethodChoice
{
    /// <summary>In variables. Joint cuts close a small tree to any gap sooner than prices can be tuned, and a tiny one at once.</summary>
    private const double SmallTree = 20_000;
    private const double TinyTree = 1_000;
    private const int FewStates = 40;

    /// <exception cref="UnsolvableCaseException">The tree is too large for the exact method.</exception>
    public static IMethod For(CaseModel model, SolveOptions options, double gap, Workers workers)
    {
        double columns = model.TreeColumns;
        if (options.Method == SolveMethod.Exact)
        {
            return columns <= WholeTree.MostColumns ? new WholeTree(model.ToProblem(workers)) : throw TooLarge(model.Lattice.TreeWidths()[^1], columns);
        }

        JointCuts Cuts(Workers some) => new(model.ToProblem(some), options.Seed);
        if (options.PricesOnly)
        {
            return new Decomposition(new PriceableCase(model), gap, options.Seed, workers);
        }

        bool isSmall = columns <= SmallTree && model.Periods.All(period => period.Closing.Length <= FewStates);
        if (options.Method == SolveMethod.Sddp || (isSmall && columns <= TinyTree) || new PriceableCase(model) is not { HasStores: true } priceable)
        {
            return Cuts(workers);
        }

        var prices = new Decomposition(priceable, gap, options.Seed, workers);
        return isSmall && (prices.HasPrices || !model.Risk.IsNeutral) ? Cuts(workers) : new Escalation(prices, Cuts);
    }

    private static UnsolvableCaseException TooLarge(double paths, double columns) => new(
        $"The scenario tree is too large to solve whole: its {Count(paths)} paths need {Count(columns)} variables, and the limit "
        + $"is {Count(WholeTree.MostColumns)}. Use the method auto, or fewer periods, scenarios or samples.");

    private static string Count(double count) => count.ToString(count < 1e12 ? "N0" : "0.#e0", CultureInfo.InvariantCulture);
}
