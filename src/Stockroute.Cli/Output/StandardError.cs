namespace Stockroute.Cli.Output;

/// <summary>Faults and notices quote the user's files, so they too are made safe to print.</summary>
internal static class StandardError
{
    /// <summary>A line that may come while the live line is showing, which is wiped for it.</summary>
    public static void Interject(string line)
    {
        var wipe = Terminal.IsOnError ? $"\r{new string(' ', Math.Max(Terminal.Width - 1, 0))}\r" : "";
        Console.Error.WriteLine(wipe + ControlCodes.Escape(line));
    }

    public static void Write(IEnumerable<string> lines)
    {
        foreach (var line in lines)
        {
            Console.Error.WriteLine(ControlCodes.Escape(line));
        }
    }
}
