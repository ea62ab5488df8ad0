using System.CommandLine;

namespace Stockroute.Cli.Options;

internal sealed class ThreadsFlag : IFlags
{
    private const int Most = 1024;

    private readonly Option<int?> option = CheckedOption.Number<int>(
        "--threads",
        "N",
        "Threads to use. Default: one for each core.",
        $"a whole number from 1 to {Most}",
        value => value is >= 1 and <= Most
    );

    public void AddTo(Command command) => command.Add(option);

    public int Read(ParseResult parsed) => parsed.GetValue(option) ?? Environment.ProcessorCount;
}
