using Stockroute.Cli.Output;
using Stockroute.Reports;
using Stockroute.Results;
using Stockroute.Tables.Spellings;

namespace Stockroute.Cli.Views;

/// <summary>One period's decisions. The folder is where its files were written, if they were.</summary>
internal sealed class DayView(DayPlan day, TimeSpan elapsed, string? folder, PeriodCalendar? calendar, Money money) : IView
{
    private const int MostBreachesShown = 20;

    private string? StateFile =>
        folder is null || day.NextState is null ? null : Path.Combine(folder, $"state-{day.Period + 1}.csv");

    public IEnumerable<string> Problems()
    {
        if (day.Breaches.Count == 0)
        {
            return [];
        }

        var lead =
            $"No decision keeps every hard constraint in period {day.Period}. "
            + "The one given breaks them as little as possible:";
        var shown = day.Breaches.Take(MostBreachesShown).Select(breach => "  " + breach);
        string[] rest = day.Breaches.Count > MostBreachesShown ? [$"  and {day.Breaches.Count - MostBreachesShown} more"] : [];
        return [lead, .. shown, .. rest];
    }

    public void WriteJson(JsonFields json)
    {
        json.Text("status", day.Breaches.Count > 0 ? "infeasible" : "decided");
        json.Number("period", day.Period);
        json.Text("date", calendar is null ? null : PeriodCalendar.Text(calendar.StartOf(day.Period - 1)));
        json.Number("profit", day.Profit);
        json.Objects("decisions", day.Plan.Decisions, decision => json.Fields(SolutionTables.FieldsOf(decision)));
        json.Texts("breaches", day.Breaches);
        json.Text("next_state", StateFile);
        json.Number("seconds", Math.Round(elapsed.TotalSeconds, 3));
    }

    public void Print(IPrinter printer)
    {
        new PlanView([day.Plan], money).Print(
            printer,
            Labels.Period(day.Period, calendar),
            $"Every decision is in {Path.Combine(folder ?? "", $"decisions-{day.Period}.csv")}"
        );
        printer.Heading($"Profit in this period  {money.Amount(day.Profit)}");
        printer.Line(
            day.NextState is null
                ? "This was the last period."
                : $"The state for period {day.Period + 1} is in {StateFile ?? "no file"}"
        );
    }
}
