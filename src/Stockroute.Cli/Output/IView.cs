namespace Stockroute.Cli.Output;

/// <summary>A command's result, in each form in which it can be shown.</summary>
internal interface IView
{
    /// <summary>Lines for standard error, whichever form is chosen.</summary>
    IEnumerable<string> Problems() => [];

    void WriteJson(JsonFields json);

    void Print(IPrinter printer);
}
