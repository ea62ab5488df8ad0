namespace Stockroute.Forecasting;

/// <summary>
/// Finds seasonal factors: those that all series share, then each product's and each site's, and last a series' own. Each is
/// believed only as far as the other years foretell any one year.
/// </summary>
internal static class Seasons
{
    private const int FewestInGroup = 3;
    private const double LeastFactor = 0.02;

    /// <summary>The weight of a year beside the next, since seasons drift.</summary>
    private const double YearWeight = 0.85;

    /// <summary>
    /// How much groups differ in how far their pattern repeats, and series in how strongly they follow a group.
    /// </summary>
    private const double TrustVariance = 0.06;
    private const double LoadingVariance = 0.15;

    public static void Fit(SeriesFit[] fits, Cycle cycle, ParallelOptions threads)
    {
        SeriesFit[][] Groups(Func<SeriesFit, string> key) =>
            [
                .. fits.GroupBy(key)
                    .Select(group => group.ToArray())
                    .Where(group => group.Length >= FewestInGroup && group.Length < fits.Length),
            ];
        SeriesFit[][] everything = fits.Length >= FewestInGroup ? [fits] : [];
        SeriesFit[][] alone = Array.ConvertAll(fits, fit => new[] { fit });
        int[] widths = cycle.Phases > 12 ? [3, 0] : [0];
        Array.ForEach(widths, width => Fit(everything, cycle, width, threads));
        Array.ForEach(fits, fit => fit.CommonSeason = [.. fit.Season]);
        foreach (SeriesFit[][] groups in new[] { Groups(fit => fit.Series.Product), Groups(fit => fit.Series.Site), alone })
        {
            Array.ForEach(widths, width => Fit(groups, cycle, width, threads));
        }
    }

    private static void Fit(SeriesFit[][] groups, Cycle cycle, int width, ParallelOptions threads)
    {
        var profiles = new Profile[groups.Length];
        Parallel.For(0, groups.Length, threads, index => profiles[index] = ProfileOf(groups[index], cycle, width));

        // A pattern must show in the data before the groups lend it to each other.
        double precision = profiles.Sum(profile => 1 / (profile.Variance + TrustVariance));
        double usual = profiles.Sum(profile => profile.Trust / (profile.Variance + TrustVariance)) / (precision + 2);
        Parallel.For(0, groups.Length, threads, index =>
        {
            (double[] departures, double own, double variance, double cycles) = profiles[index];
            double between =
                groups.Length < FewestInGroup ? 4 * TrustVariance : TrustVariance + (0.5 * Math.Max(0, own) * Math.Max(0, own));
            double trust = Math.Clamp(usual + ((own - usual) * between / (between + variance)), 0, 1);

            // That was for one cycle fewer than there are.
            trust = cycles * trust / (cycles - 1 + trust);
            if (trust > 0.01)
            {
                double[] shrunk = Array.ConvertAll(departures, departure => trust * departure);
                Array.ForEach(groups[index], fit => Apply(fit, cycle, shrunk, groups[index].Length > 1));
            }
        });
    }

    private static double DepartureAt(SeriesFit fit, int period) =>
        fit.Level[period] > 0 ? (fit.Demand[period] / (fit.Level[period] * fit.EffectAt(period))) - 1 : double.NaN;

    private static double VarianceOf(SeriesFit fit)
    {
        double sum = 0.5;
        double weight = 1;
        for (int period = fit.Start; period < fit.Origin; period++)
        {
            if (DepartureAt(fit, period) is double departure and not double.NaN)
            {
                sum += fit.Season[period] * departure * departure;
                weight += fit.Season[period];
            }
        }

        return sum / weight;
    }

    private static Profile ProfileOf(SeriesFit[] group, Cycle cycle, int width)
    {
        int origin = group[0].Origin;
        double[] sums = new double[origin];
        double[] weights = new double[origin];
        foreach (SeriesFit fit in group)
        {
            double precision = group.Length > 1 ? 1 / (VarianceOf(fit) + 0.05) : 1;
            for (int period = fit.Start; period < origin; period++)
            {
                if (DepartureAt(fit, period) is double departure and not double.NaN)
                {
                    sums[period] += precision * fit.Season[period] * departure;
                    weights[period] += precision * fit.Season[period];
                }
            }
        }

        double[] phaseSums = new double[cycle.Phases];
        double[] phaseWeights = new double[cycle.Phases];
        double decay = Math.Pow(YearWeight, 1.0 / (cycle.Length == 7 ? 91 : cycle.Length));
        double recency = 1;
        int known = 0;
        for (int period = origin - 1; period >= 0; period--, recency *= decay)
        {
            phaseSums[cycle.PhaseOf[period]] += sums[period] *= recency;
            phaseWeights[cycle.PhaseOf[period]] += weights[period] *= recency;
            known += weights[period] > 0 ? 1 : 0;
        }

        phaseSums = Smooth(phaseSums, width);
        phaseWeights = Smooth(phaseWeights, width);
        (double trust, double variance) = TrustIn(sums, weights, phaseSums, phaseWeights, cycle, width);
        double[] departures = new double[cycle.Phases];
        for (int phase = 0; phase < departures.Length; phase++)
        {
            departures[phase] = phaseWeights[phase] > 0 ? phaseSums[phase] / phaseWeights[phase] : 0;
        }

        return new Profile(departures, trust, variance, Math.Max(2, (double)known / cycle.Length));
    }

    /// <summary>Regresses each period on what the other cycles say of its phase.</summary>
    private static Regression TrustIn(
        double[] sums,
        double[] weights,
        double[] phaseSums,
        double[] phaseWeights,
        Cycle cycle,
        int width
    )
    {
        int reach = ((width + 1) * cycle.Length / cycle.Phases) + (cycle.Phases > 12 ? 1 : 0) - 1;
        double squares = 0;
        double products = 0;
        double total = 0;
        int count = 0;
        for (int period = 0; period < sums.Length; period++)
        {
            int phase = cycle.PhaseOf[period];
            double sum = phaseSums[phase];
            double weight = phaseWeights[phase];
            for (int near = Math.Max(0, period - reach); near <= Math.Min(sums.Length - 1, period + reach); near++)
            {
                int apart = Math.Abs(cycle.PhaseOf[near] - phase);
                double share = Kernel(Math.Min(apart, cycle.Phases - apart), width);
                sum -= share * sums[near];
                weight -= share * weights[near];
            }

            if (weights[period] > 0 && weight > 0.2 * weights[period])
            {
                squares += weights[period] * (sum / weight) * (sum / weight);
                products += sums[period] * sum / weight;
                total += sums[period] * sums[period] / weights[period];
                count++;
            }
        }

        if (count < 4 || squares <= 1e-12 * total || total <= 1e-18)
        {
            return new Regression(0, 100);
        }

        // Each pair of periods enters twice, and neighbours that are smoothed together are not independent.
        double unexplained = Math.Max(1e-6 * total, total - (products * products / squares)) / (count - 2);
        return new Regression(Math.Clamp(products / squares, -1, 1.2), 2 * (1 + (0.5 * width)) * unexplained / squares);
    }

    private static double Kernel(int apart, int width) => Math.Max(0, 1 - (apart / (width + 1.0)));

    private static double[] Smooth(double[] byPhase, int width)
    {
        double[] smooth = new double[byPhase.Length];
        for (int offset = -width; offset <= width; offset++)
        {
            double share = Kernel(Math.Abs(offset), width);
            for (int phase = 0; phase < smooth.Length; phase++)
            {
                smooth[phase] += share * byPhase[(phase + offset + smooth.Length) % smooth.Length];
            }
        }

        return smooth;
    }

    private static void Apply(SeriesFit fit, Cycle cycle, double[] departures, bool isShared)
    {
        double loading = isShared ? LoadingOf(fit, cycle, departures) : 1;
        for (int period = 0; period < fit.Season.Length; period++)
        {
            fit.Season[period] = Math.Max(LeastFactor, fit.Season[period] * (1 + (loading * departures[cycle.PhaseOf[period]])));
        }
    }

    private static double LoadingOf(SeriesFit fit, Cycle cycle, double[] departures)
    {
        // Successive periods err alike, so they count for less than their number.
        double prior = 2 * VarianceOf(fit) / LoadingVariance;
        double products = prior;
        double squares = prior;
        for (int period = fit.Start; period < fit.Origin; period++)
        {
            if (DepartureAt(fit, period) is double own and not double.NaN)
            {
                double shared = departures[cycle.PhaseOf[period]];
                products += fit.Season[period] * shared * own;
                squares += fit.Season[period] * shared * shared;
            }
        }

        return Math.Clamp(products / squares, 0, 2);
    }

    /// <summary>By phase, how far demand lies above its level; and the share of that which repeats, with its variance.</summary>
    private sealed record Profile(double[] Departures, double Trust, double Variance, double Cycles);

    private readonly record struct Regression(double Slope, double Variance);
}
