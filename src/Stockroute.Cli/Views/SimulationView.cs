using Stockroute.Cli.Output;
using Stockroute.Reports;
using Stockroute.Results;

namespace Stockroute.Cli.Views;

/// <summary>Null if the simulation was interrupted before it had figures.</summary>
internal sealed class SimulationView(Performance? run, Money money) : IView
{
    private const int MostFailuresShown = 5;

    public void WriteJson(JsonFields json) => json.Fields(run is null ? [] : StudyFields.Of(run));

    public void Print(IPrinter printer)
    {
        if (run is null)
        {
            return;
        }

        printer.Heading($"The policy on {Labels.Basis(run)}");
        printer.Table(new TextTable([money.Title("Profit"), ""], 1, ProfitRows(run)));
        printer.Line();
        var service = run.Service;
        var fillRate = service.FillRate is null
            ? "does not apply: no demand is at a given price"
            : Figures.Share(service.FillRate);
        var stockouts = Figures.Amount(service.Stockouts);
        var occasions = Figures.Amount(service.DemandEvents);
        printer.Line($"Fill rate     {fillRate}");
        printer.Line($"Stock-outs    {stockouts} a season, of {occasions} times that a market wants a product");
        printer.Line($"Failed paths  {run.FailedPaths:N0} of {run.Paths.Count:N0}");
        if (run.FailedPaths > 0)
        {
            printer.Line(
                "On these a hard constraint could not be kept. They count in every figure, with no charge for the breach."
            );
        }

        foreach (var path in run.Paths.Where(path => path.Breach is not null).Take(MostFailuresShown))
        {
            printer.Line($"  path {path.Name}, {path.Breach}");
        }
    }

    private static string[][] ProfitRows(Performance run) =>
        [
            [run.Profit.Error > 0 ? "Mean (95% interval)" : "Mean", Figures.Amount(run.Profit)],
            ["Standard deviation", Figures.Amount(run.Deviation)],
            ["Lowest", Figures.Amount(run.Paths.Min(path => path.Profit))],
            [$"Mean of the worst {Figures.Probability(run.Tail)} (CVaR)", Figures.Amount(run.TailProfit)],
            ["5% quantile", Figures.Amount(run.Spread.P05)],
            ["Median", Figures.Amount(run.Spread.P50)],
            ["95% quantile", Figures.Amount(run.Spread.P95)],
            ["Highest", Figures.Amount(run.Paths.Max(path => path.Profit))],
        ];
}
