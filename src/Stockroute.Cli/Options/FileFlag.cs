using System.CommandLine;
using Stockroute.Tables.Files;

namespace Stockroute.Cli.Options;

/// <summary>Names a file to read.</summary>
internal sealed class FileFlag : IFlags
{
    private readonly Option<string?> option;

    public FileFlag(string name, string description, bool isRequired = false)
    {
        option = CheckedOption.Path(name, "FILE", description, "the name of a file");
        option.Required = isRequired;
    }

    public static FileFlag Policy(bool isRequired) =>
        new(
            "--policy",
            "A policy that 'solve --out' saved for this case." + (isRequired ? "" : " Without it, one is trained."),
            isRequired
        );

    public void AddTo(Command command) => command.Add(option);

    public string? Read(ParseResult parsed) => parsed.GetValue(option);

    public TableFile? Table(Invocation run) =>
        Read(run.Parsed) is { } path ? new TableFile(path, run.File.Conventions, run.Encoding) : null;
}
