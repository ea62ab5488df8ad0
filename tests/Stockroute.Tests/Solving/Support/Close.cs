namespace Stockroute.Tests.Solving.Support;

/// <summary>Assertions with a relative tolerance, on figures that a solve may leave out.</summary>
internal static class Close
{
    public static void Equal(double expected, double? actual, double relative = 1e-6, double absolute = 0)
    {
        Assert.NotNull(actual);
        Assert.Equal(expected, actual.Value, (relative * Math.Abs(expected)) + absolute);
    }

    public static void AtLeast(double least, double? actual, double relative = 1e-7, double absolute = 0) =>
        Assert.True(actual >= least - (relative * Math.Abs(least)) - absolute, $"{actual} is below {least}.");
}
