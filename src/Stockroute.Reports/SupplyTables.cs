using Stockroute.Cases.Format;
using Stockroute.Results;
using Stockroute.Tables.Spellings;

namespace Stockroute.Reports;

/// <summary>The tables that a planner takes to another system.</summary>
internal static class SupplyTables
{
    public static ResultTable Releases(SupplyPlan? plan, Settings? settings)
    {
        PeriodCalendar? calendar = settings?.Calendar;
        string[] dates = calendar is null ? [] : ["release_date", "due_date"];
        string[] currency = settings?.Currency is null ? [] : ["currency"];
        string[] header = ["kind", "site", "to", "product", "quantity", "due_period", .. dates, "value", .. currency, "reason"];
        return ResultTable.Of("releases", plan?.Releases, header, (table, release) =>
        {
            table.Text(Keywords.Of(release.Kind));
            table.Text(release.Site);
            table.Text(release.To);
            table.Text(release.Product);
            table.Number(release.Quantity);
            table.Number(release.DuePeriod);
            if (calendar is not null)
            {
                table.Date(calendar.Start);
                table.Date(calendar.StartOf(release.DuePeriod - 1));
            }

            table.Number(release.Value);
            if (settings?.Currency is string code)
            {
                table.Text(code);
            }

            table.Text(release.Reason);
        });
    }

    public static ResultTable Targets(SupplyPlan? plan, PeriodCalendar? calendar)
    {
        string[] header = ["site", "product", "period", "order_up_to", "safety_stock", "cover", "fill_rate"];
        ResultTable targets = ResultTable.Of("targets", plan?.Targets, header, (table, target) =>
        {
            table.Text(target.Site);
            table.Text(target.Product);
            table.Period(target.Period);
            table.Number(target.OrderUpTo);
            table.Number(target.SafetyStock);
            table.Number(target.Cover);
            table.Number(target.FillRate);
        });
        return DatedTable.Of(targets, calendar);
    }
}
