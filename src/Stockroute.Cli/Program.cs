using System.CommandLine;
using System.CommandLine.Help;
using System.Text;
using Stockroute.Cli.Commands;
using Stockroute.Cli.Output;
using Stockroute.Cli.Running;
using Stockroute.Sddp.Solvers.Highs;

ProcessClock.Start();
NativeOutput.Mute();
if (OperatingSystem.IsWindows())
{
    // The legacy code pages turn most of the world's names into question marks.
    Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
}

// A RootCommand would take its name from the assembly.
var root = new Command("stockroute", "Plans production, shipments, stock and prices under uncertainty.")
{
    new HelpOption(),
    new VersionOption(),
    new NewCommand(),
    new CheckCommand(),
    new ConvertCommand(),
    new ForecastCommand(),
    new SolveCommand(),
    new DecideCommand(),
    new SimulateCommand(),
    new CompareCommand(),
    new BacktestCommand(),
    new ServiceCommand(),
    new StagesCommand(),
    new SamplesCommand(),
    new RiskCommand(),
    new ServeCommand(),
    new WorkerCommand(),
};
return CommandRunner.Run(root, args);

/// <summary>ASP.NET Core would otherwise make it public.</summary>
internal sealed partial class Program;
