using System.CommandLine;
using Stockroute.Cli.Output;
using Stockroute.Studies;

namespace Stockroute.Cli.Options;

/// <summary>The flags that choose the paths of a simulation.</summary>
internal sealed class PathFlags : IFlags
{
    private readonly CountFlag count = CountFlag.Paths();
    private readonly Option<bool> fresh = new("--fresh")
    {
        Description = "Draw anew from the case's distributions, in place of the samples that the policy was trained on.",
        Arity = ArgumentArity.Zero,
    };

    public void AddTo(Command command)
    {
        count.AddTo(command);
        command.Add(fresh);
    }

    public PathOptions Read(Invocation run)
    {
        if (run.Parsed.GetValue(fresh) && !run.File.HasDistributions)
        {
            StandardError.Write(["The case has no distributions, so --fresh draws from its own scenarios."]);
        }

        return new PathOptions(count.Read(run.Parsed), run.Parsed.GetValue(fresh));
    }
}
