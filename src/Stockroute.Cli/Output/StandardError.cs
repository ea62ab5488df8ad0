namespace Stockroute.Cli.Output;

/// <summary>Faults and notices quote the user's files, so they too are made safe to print.</summary>
internal static class StandardError
{
    public static void Write(IEnumerable<string> lines)
    {
        foreach (var line in lines)
        {
            Console.Error.WriteLine(ControlCodes.Escape(line));
        }
    }
}
