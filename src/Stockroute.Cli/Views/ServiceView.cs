using Stockroute.Cases;
using Stockroute.Cli.Output;
using Stockroute.Reports;
using Stockroute.Studies;

namespace Stockroute.Cli.Views;

internal sealed class ServiceView(IReadOnlyList<ServicePoint> points, int paths, Case @case) : IView
{
    public void WriteJson(JsonFields json)
    {
        json.Number("paths", paths);
        json.Objects("plans", points, point => json.Fields(StudyFields.Of(point)));
    }

    public void Print(IPrinter printer)
    {
        if (points.Count == 0)
        {
            return;
        }

        var money = Money.Of(@case);
        printer.Heading($"Stock against service, on the same {Figures.Count(paths, "path")}");
        string[] header = ["Plan", "Fill rate", money.Title("Stock value"), "Cover", money.Title("Profit beside today's")];
        printer.Table(new TextTable(header, 1, [.. points.Select(Cells)]));
        printer.Line();
        printer.Line("Stock is at cost, at the end of an average period. Cover is in periods of demand.");
        printer.Line(
            "For more service, give the demand a fill_rate. For less stock, raise the holding_cost or lower the fill_rate."
        );
    }

    private static string[] Cells(ServicePoint point) =>
        [
            Labels.Of(point.Kind),
            Figures.Share(point.Figures.FillRate),
            Figures.Amount(point.Figures.StockValue),
            Figures.Amount(point.Figures.Cover),
            point.Kind == ServicePlanKind.Policy ? "" : Figures.Amount(point.ProfitChange),
        ];
}
