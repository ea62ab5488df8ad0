using System.CommandLine;
using Stockroute.Simulation;

namespace Stockroute.Cli.Options;

internal sealed class CountFlag(string name, string description, int most) : IFlags
{
    private readonly Option<int?> option = CheckedOption.Number<int>(
        name,
        "N",
        description,
        $"a whole number from 1 to {most}",
        count => count >= 1 && count <= most
    );

    public static CountFlag Paths() =>
        new("--paths", "Paths to simulate. Default: up to 1000, by the size of the case.", Simulator.MostPaths);

    public void AddTo(Command command) => command.Add(option);

    public int? Read(ParseResult parsed) => parsed.GetValue(option);
}
