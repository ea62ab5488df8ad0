namespace Stockroute.Forecasting;

internal static class MovingAverage
{
    /// <summary>Each value less the mean of the window around it. Near the ends the window stays whole.</summary>
    public static double[] Departures(double[] values, int window)
    {
        double[] totals = new double[values.Length + 1];
        for (int i = 0; i < values.Length; i++)
        {
            totals[i + 1] = totals[i] + values[i];
        }

        int width = Math.Min(window, values.Length);
        double[] departures = new double[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            int first = Math.Clamp(i - (width / 2), 0, values.Length - width);
            departures[i] = values[i] - ((totals[first + width] - totals[first]) / width);
        }

        return departures;
    }
}
