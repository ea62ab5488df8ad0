using Stockroute.Cli.Output;
using Stockroute.Results;
using Stockroute.Simulation;

namespace Stockroute.Cli.Views;

/// <summary>Adds to a study's own view how it ended. The folder is where its files were written, if they were.</summary>
internal sealed class StudyView(IView own, bool isInterrupted, TimeSpan elapsed, string? folder) : IView
{
    /// <summary>Completes "on ...".</summary>
    public static string Basis(Performance run) => run.Kind switch
    {
        PathKind.WholeTree => $"every path of the case ({run.Paths.Count:N0}), so the figures are exact",
        PathKind.Sampled => $"{Figures.Count(run.Paths.Count, "path")} drawn from the case's own scenarios",
        PathKind.Fresh => $"{Figures.Count(run.Paths.Count, "path")} with fresh draws from the case's distributions",
        _ => $"{Figures.Count(run.Paths.Count, "path")} of the given history",
    };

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
