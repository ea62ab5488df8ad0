namespace Stockroute.Cli.Output;

/// <summary>Shows a result in the form that suits its reader: a script, a terminal or a pipe.</summary>
internal static class Presenter
{
    public static void Show(IView view, bool asJson)
    {
        StandardError.Write(view.Problems());
        if (asJson)
        {
            using var output = Console.OpenStandardOutput();
            JsonFields.WriteObject(output, view.WriteJson);
        }
        else if (Terminal.IsOnOutput)
        {
            view.Print(TerminalPrinter.ForStandardOutput());
        }
        else
        {
            view.Print(new PlainPrinter(Console.Out));
        }
    }
}
