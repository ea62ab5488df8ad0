using System.CommandLine;
using Stockroute.Cases.Reading;
using Stockroute.Checking;
using Stockroute.Cli.Options;
using Stockroute.Cli.Output;
using Stockroute.Cli.Views;

namespace Stockroute.Cli.Commands;

internal sealed class CheckCommand : Command
{
    public CheckCommand()
        : base("check", "Read a case without solving it: show what was understood, and warn of likely slips.")
    {
        var caseArgument = new CaseArgument();
        var roll = new RollFlags();
        var json = OutputFlags.JsonOption();
        caseArgument.AddTo(this);
        roll.AddTo(this);
        Add(json);
        SetAction(parsed =>
        {
            var source = caseArgument.Open(parsed, new CaseOptions { Basis = roll.Basis(parsed) }, roll.State(parsed));
            Presenter.Show(new CheckView(CaseCheck.Of(source), source.File.Notices), parsed.GetValue(json));
        });
    }
}
