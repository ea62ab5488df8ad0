using Stockroute.Cli.Output;
using Stockroute.Reports;

namespace Stockroute.Cli.Views;

/// <summary>Adds to a study's own view how it ended. The folder is where its files were written, if they were.</summary>
internal sealed class StudyView(IView own, bool isInterrupted, TimeSpan elapsed, string? folder) : IView
{
    public IEnumerable<string> Problems() => own.Problems();

    public void WriteJson(JsonFields json)
    {
        json.Text("status", isInterrupted ? "interrupted" : "finished");
        own.WriteJson(json);
        json.Number("seconds", Math.Round(elapsed.TotalSeconds, 3));
    }

    public void Print(IPrinter printer)
    {
        own.Print(printer);
        printer.Line();
        printer.Line($"{(isInterrupted ? "Interrupted" : "Finished")} after {Figures.Duration(elapsed)}.");
        if (folder is not null)
        {
            printer.Line($"Results are in {folder}");
        }
    }
}
