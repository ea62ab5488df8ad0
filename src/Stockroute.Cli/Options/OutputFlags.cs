using System.CommandLine;
using Stockroute.Reports;

namespace Stockroute.Cli.Options;

/// <summary>The flags that say where a command's results go.</summary>
internal sealed class OutputFlags
{
    private readonly Option<string?> folder = CheckedOption.Parsed(
        "--out",
        "DIR",
        "Write the full results to this folder, as CSV.",
        "the name of a folder",
        text => string.IsNullOrWhiteSpace(text) || text.StartsWith("--", StringComparison.Ordinal) ? null : text);

    private readonly Option<bool> json = new("--json")
    {
        Description = "Print one JSON object, and nothing else, on standard output.",
        Arity = ArgumentArity.Zero,
    };

    public void AddTo(Command command)
    {
        command.Add(folder);
        command.Add(json);
    }

    public bool WantsJson(ParseResult parsed) => parsed.GetValue(json);

    /// <summary>Null if no folder was asked for. Call it before the long work, so that a bad folder costs no time.</summary>
    public ResultFolder? OpenFolder(ParseResult parsed, IEnumerable<string> fileNames) =>
        parsed.GetValue(folder) is { } location ? ResultFolder.Open(location, fileNames) : null;
}
