using System.CommandLine;
using System.CommandLine.Invocation;
using Stockroute.Cli.Output;

namespace Stockroute.Cli.Running;

/// <summary>Runs the command that the arguments name, and sees that it ends in one of our exit codes.</summary>
internal static class CommandRunner
{
    public static bool IsDebugging => Environment.GetEnvironmentVariable("STOCKROUTE_DEBUG") == "1";

    public static int Run(Command root, string[] args)
    {
        try
        {
            // Without response files, a path may start with @.
            var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
            if (parsed.Action is ParseErrorAction)
            {
                return ReportUsage(root, parsed);
            }

            // Commands handle signals through Interruption; the library would kill them two seconds later.
            return parsed.Invoke(
                new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }
            );
        }
        catch (Exception error)
        {
            var failure = Failure.Of(error, withTrace: IsDebugging);
            StandardError.Write(failure.Lines);
            return failure.Code;
        }
    }

    // The library's own report would put help on standard output, and exit with 1.
    private static int ReportUsage(Command root, ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var name = command == root ? root.Name : $"{root.Name} {command.Name}";
        StandardError.Write(parsed.Errors.Select(error => error.Message));
        StandardError.Write([$"Run '{name} --help' for usage."]);
        return ExitCode.BadInput;
    }
}
