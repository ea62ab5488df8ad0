using Stockroute.Cases;
using Stockroute.Cases.Format;
using Stockroute.Checking;
using Stockroute.Cli.Output;
using Stockroute.Reports;
using Stockroute.Tables.Spellings;

namespace Stockroute.Cli.Views;

internal sealed class CheckView(CaseCheck check, IReadOnlyList<string> notices) : IView
{
    private Case Case => check.Case;

    public void WriteJson(JsonFields json)
    {
        json.Number("periods", Case.Horizon);
        json.Number("sites", Case.Sites.Count);
        json.Number("products", Case.Products.Count);
        json.Number("lanes", Case.Lanes.Count);
        json.Number("pairs", check.Pairs);
        json.Number("outcomes", check.Outcomes);
        json.Objects("tables", check.Tables, table =>
        {
            json.Text("table", table.Name);
            json.Text("file", table.File);
            json.Number("rows", table.Rows);
            json.Texts("columns", table.Columns);
        });
        json.Texts("warnings", check.Warnings);
        json.Texts("notices", notices);
    }

    public void Print(IPrinter printer)
    {
        var settings = Case.Settings;
        var dates = Dates(settings);
        var paths = check.Paths < 1e9 ? Figures.Count((int)check.Paths, "path") : "over a billion paths";
        printer.Heading("The case");
        printer.Line($"Periods    {settings.Periods:N0}{dates}");
        printer.Line($"Plants     {Some(SitesWith(SiteRole.Plant))}");
        printer.Line($"Hubs       {Some(SitesWith(SiteRole.Hub))}");
        printer.Line($"Markets    {Some(SitesWith(SiteRole.Market))}");
        printer.Line($"Products   {Some([.. Case.Products.Select(product => product.Name)])}");
        printer.Line($"Lanes      {Case.Lanes.Count:N0}");
        printer.Line($"Demand     {Figures.Count(check.Pairs, "pair")} of site and product");
        printer.Line($"Outcomes   up to {check.Outcomes:N0} in a period, which make {paths}");
        printer.Line($"Goal       {Goal(settings)}");
        printer.Line();
        printer.Heading("What was read");
        var rows = check.Tables.Select(table =>
            new[] { table.File, table.Reading, string.Join(' ', table.Columns), $"{table.Rows:N0}" }
        );
        printer.Table(new TextTable(["Table", "As", "Columns", "Rows"], 3, [.. rows]));
        printer.Line();
        printer.Heading(check.Warnings.Count == 0 ? "No likely slips were found." : "Warnings");
        foreach (var warning in check.Warnings)
        {
            printer.Line($"  {warning}");
        }
    }

    private static string Dates(Settings settings)
    {
        if (settings.Calendar is not { } calendar)
        {
            return "";
        }

        var length = SettingFormat.PeriodLength.Choices![(int)calendar.Length];
        var lastDay = calendar.StartOf(settings.Periods).AddDays(-1);
        return $", each a {length}, from {PeriodCalendar.Text(calendar.Start)} to {PeriodCalendar.Text(lastDay)}";
    }

    private static string Goal(Settings settings)
    {
        var measure =
            settings.RiskWeight > 0
                ? $"profit, with a weight of {settings.RiskWeight} on the worst {Figures.Probability(settings.RiskTail)}"
                : "expected profit";
        return settings.Discount < 1 ? $"{measure}, discounted by {settings.Discount} a period" : measure;
    }

    private static string Some(string[] names) =>
        names.Length == 0 ? "0" : $"{names.Length:N0}: {string.Join(", ", names.Take(6))}{(names.Length > 6 ? ", ..." : "")}";

    private string[] SitesWith(SiteRole role) => [.. Case.Sites.Where(site => site.Role == role).Select(site => site.Name)];
}
