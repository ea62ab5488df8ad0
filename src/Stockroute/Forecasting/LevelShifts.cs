namespace Stockroute.Forecasting;

/// <summary>Watches a series for several periods in a row that lie far to one side of its level.</summary>
internal struct LevelShifts
{
    private const int Run = 4;
    private const int FewestBefore = 10;
    private const double Rate = 0.2;

    /// <summary>In mean absolute errors.</summary>
    private const double Far = 5;

    private double level;
    private double error;
    private int count;
    private int run;
    private int since;
    private double sum;

    /// <summary>Returns the period in which a shift began, once it is sure.</summary>
    public int? Add(int period, double value, double reliance)
    {
        double miss = value - level;
        if (count < FewestBefore || reliance * Math.Abs(miss) <= Far * error || (run > 0 && (sum > run * level) != (miss > 0)))
        {
            run = 0;
            sum = 0;
            error += count == 0 ? 0 : (Math.Abs(reliance * miss) - error) / Math.Min(count, 20);
            level += Math.Max(Rate, 1.0 / ++count) * (count == 1 ? 1 : reliance) * miss;
            return null;
        }

        since = run++ == 0 ? period : since;
        sum += value;
        if (run < Run)
        {
            return null;
        }

        this = new LevelShifts
        {
            level = sum / run,
            count = 1,
            since = since,
        };
        return since;
    }
}
