using System.CommandLine;

namespace Stockroute.Cli.Options;

/// <summary>One flag, or some that belong together.</summary>
internal interface IFlags
{
    void AddTo(Command command);
}
