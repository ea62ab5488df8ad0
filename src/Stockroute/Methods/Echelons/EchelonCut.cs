using System.Runtime.InteropServices;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Solvers.Sparse;

namespace Stockroute.Methods.Echelons;

/// <summary>
/// Supply cannot depend on later demand, so by Jensen's inequality the expected recourse is at least the loss function of the
/// expected supply.
/// </summary>
/// <param name="Window">The demand.</param>
/// <param name="Period">By whose end the supply is fixed.</param>
/// <param name="Supply">Flows up to that period.</param>
/// <param name="Recourse">Later flows that make up for a shortage, in one sum for each period that has any.</param>
internal sealed record EchelonCut(Window Window, int Period, SparseEntry[] Supply, SparseEntry[][] Recourse)
{
    public LossFunction Loss => Window.MeanLossAfter(Period);

    /// <summary>For each way into a root, the windows of its lead time and of one period less.</summary>
    public static Window[] WindowsOf(FlowNetwork network, List<Echelon> echelons, Workers workers)
    {
        var truth = new TrueDemands(network);
        return [.. workers.Map(echelons, echelon => WindowsOf(network, truth, echelon).ToArray()).SelectMany(windows => windows)];
    }

    /// <summary>Where two echelons give the same cut, the first one keeps it.</summary>
    public static List<EchelonCut> AllOf(FlowNetwork network, Window[] windows, Workers workers)
    {
        var seen = new HashSet<SparseEntry[]>(SameTerms.Comparer);
        EchelonCut[][] cuts = workers.Map(windows, window =>
            PeriodsOf(network, window).Select(period => Of(network, window, period)).ToArray()
        );
        return [.. cuts.SelectMany(own => own).Where(cut => seen.Add(SignatureOf(cut)))];
    }

    private static SparseEntry[] SignatureOf(EchelonCut cut) =>
        [.. cut.Supply, .. cut.Recourse.SelectMany(sum => sum), new SparseEntry(-1, cut.Loss.Mean)];

    private static bool HasDemand(FlowNetwork network, int point)
    {
        for (int period = 0; period < network.Periods; period++)
        {
            int row = network.BalanceRow(period, point);
            bool isInBalance = row >= 0 && (network.DemandIn(row) > 0 || network.RightSides[row] is not null);
            if (isInBalance || network.DemandRow(period, point) >= 0)
            {
                return true;
            }
        }

        return false;
    }

    public static IEnumerable<Window> WindowsOf(FlowNetwork network, TrueDemands truth, Echelon echelon)
    {
        bool hasDemand = echelon.Members.Any(member => HasDemand(network, member.Point));
        for (int end = -1; hasDemand && end < network.Periods; end++)
        {
            int first = Math.Max(-1, end - echelon.Leads.Max());
            if (Math.Min(network.Periods - 1, end + echelon.Depth) > first)
            {
                yield return new Window(network, truth, echelon, first, end);
            }
        }
    }

    private static IEnumerable<int> PeriodsOf(FlowNetwork network, Window window)
    {
        for (int period = window.First; period < window.Last; period++)
        {
            int length = window.End - period;
            bool isCutShort = period < 0 || window.End == network.Periods - 1;
            bool isUncertain = window.MeanLossAfter(period).Deviation > 0;
            if (isUncertain && (isCutShort || window.Echelon.Leads.Any(lead => lead - length is 0 or 1)))
            {
                yield return period;
            }
        }
    }

    private static EchelonCut Of(FlowNetwork network, Window window, int period)
    {
        var gains = new Dictionary<int, double>();
        SparseMatrix rows = network.ByRow;
        for (int later = period + 1; later <= window.Last; later++)
        {
            foreach ((int row, double weight) in window.WeightsIn(later))
            {
                for (int entry = rows.Start[row]; entry < rows.Start[row + 1]; entry++)
                {
                    ref double gain = ref CollectionsMarshal.GetValueRefOrAddDefault(gains, rows.Index[entry], out _);
                    double change = weight * rows.Value[entry];
                    gain = Math.Abs(gain - change) <= 1e-12 * Math.Abs(change) ? 0 : gain - change;
                }
            }
        }

        // Later flows that take goods out of the echelon are never below 0, so the inequality holds without them.
        SparseEntry[] terms =
        [
            .. gains
                .Where(gain => gain.Value > 0 || (gain.Value < 0 && network.Flows[gain.Key].Period <= period))
                .Select(gain => new SparseEntry(gain.Key, gain.Value))
                .OrderBy(term => term.Index),
        ];
        int supplied = terms.Count(term => network.Flows[term.Index].Period <= period);
        SparseEntry[][] recourse =
        [
            .. terms.Skip(supplied).GroupBy(term => network.Flows[term.Index].Period).Select(sum => sum.ToArray()),
        ];
        return new EchelonCut(window, period, terms[..supplied], recourse);
    }
}
