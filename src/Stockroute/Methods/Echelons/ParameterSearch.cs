using Stockroute.Sddp.Jobs;

namespace Stockroute.Methods.Echelons;

/// <summary>Tunes a policy's parameters on common paths, by a line search along one direction at a time.</summary>
/// <param name="start">Where the search begins.</param>
/// <param name="costOf">The mean cost on the paths; infinite if any is infeasible.</param>
internal sealed class ParameterSearch(PolicyParameters start, Func<PolicyParameters, Workers, double> costOf)
{
    private const int MostSteps = 8;

    /// <summary>
    /// Orders that react guard against a forecast that is off, which these paths do not show, so a trifle does not slow them.
    /// </summary>
    private const double LeastGainForSlowerOrders = 1e-3;

    public PolicyParameters Best { get; private set; } = start;

    public double? Cost { get; private set; }

    public int Trials { get; private set; }

    /// <summary>Raises the safety factors of some tiers by a number of steps.</summary>
    public static Direction Safety(int[] tiers, double step) =>
        (origin, steps) =>
            origin with
            {
                Safety = [.. origin.Safety.Select((factor, tier) => factor + (tiers.Contains(tier) ? steps * step : 0))],
            };

    /// <summary>Moves safety stock upstream, from the lowest of the tiers to the highest.</summary>
    public static Direction Tilt(int highest, double step) =>
        (origin, steps) =>
            origin with
            {
                Safety = [.. origin.Safety.Select((factor, tier) => factor + (steps * step * ((2.0 * tier / highest) - 1)))],
            };

    public static Direction Pull(double ratio) =>
        (origin, steps) => origin with { Pull = Math.Clamp(origin.Pull * Math.Pow(ratio, steps), 0.01, 100) };

    public static Direction Smoothing(double ratio) =>
        (origin, steps) => origin with { Smoothing = Math.Max(0, ((origin.Smoothing + 0.25) * Math.Pow(ratio, steps)) - 0.25) };

    public double Measure(Workers workers) => Cost ??= Try(Best, workers);

    /// <summary>Steps downhill until the cost rises, and then tries the lowest point of a parabola.</summary>
    public void Search(Direction direction, Workers workers)
    {
        PolicyParameters origin = Best;
        double before = Measure(workers);
        double here = before;
        double ahead = Try(direction(origin, 1), workers);
        int sign = 1;
        double behind = ahead < here ? double.NaN : Try(direction(origin, -1), workers);
        if (behind < here)
        {
            sign = -1;
            (ahead, behind) = (behind, ahead);
        }

        int steps = 0;
        for (; ahead < here && steps < MostSteps; steps++)
        {
            behind = here;
            here = ahead;
            ahead = Try(direction(origin, sign * (steps + 2)), workers);
        }

        double offset = 0.5 * (behind - ahead) / (behind - (2 * here) + ahead);
        if (Math.Abs(offset) is > 0.15 and <= 0.5)
        {
            Try(direction(origin, sign * (steps + offset)), workers);
        }

        if (
            (Best.Pull < origin.Pull || Best.Smoothing > origin.Smoothing)
            && before - Cost < LeastGainForSlowerOrders * Math.Abs(before)
        )
        {
            Best = origin;
            Cost = before;
        }
    }

    private double Try(PolicyParameters parameters, Workers workers)
    {
        if (
            Cost is double known
            && parameters.Safety.SequenceEqual(Best.Safety)
            && parameters with { Safety = Best.Safety } == Best
        )
        {
            return known;
        }

        Trials++;
        double found = costOf(parameters, workers);
        if (found < Cost)
        {
            Cost = found;
            Best = parameters;
        }

        return found;
    }
}

/// <summary>Moves parameters by a number of steps, which may be a fraction or below 0.</summary>
internal delegate PolicyParameters Direction(PolicyParameters origin, double steps);
