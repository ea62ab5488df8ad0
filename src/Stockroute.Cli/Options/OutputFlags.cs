using System.CommandLine;

namespace Stockroute.Cli.Options;

/// <summary>The flags that say where a command's results go.</summary>
internal sealed class OutputFlags : IFlags
{
    private readonly Option<string?> folder = CheckedOption.Path(
        "--out",
        "DIR",
        "Write the full results to this folder.",
        "the name of a folder"
    );

    private readonly Option<bool> json = JsonOption();

    public static Option<bool> JsonOption() =>
        new("--json")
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

    public string? Folder(ParseResult parsed) => parsed.GetValue(folder);
}
