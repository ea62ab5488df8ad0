namespace Stockroute.Cli.Output;

/// <summary>Which streams lead to a terminal that can do more than print lines.</summary>
internal static class Terminal
{
    public static bool IsOnOutput => !Console.IsOutputRedirected && !IsDumb;

    public static bool IsOnError => !Console.IsErrorRedirected && !IsDumb;

    /// <summary>A terminal that does not know its size reports 0.</summary>
    public static int Width => Console.WindowWidth is > 0 and var width ? width : 80;

    private static bool IsDumb => Environment.GetEnvironmentVariable("TERM") == "dumb";
}
