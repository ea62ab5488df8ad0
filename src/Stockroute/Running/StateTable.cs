using Stockroute.Cases;
using Stockroute.Cases.Format;
using Stockroute.Model;
using Stockroute.Tables;
using Stockroute.Tables.Columns;
using Stockroute.Tables.Files;
using Stockroute.Tables.Spellings;

namespace Stockroute.Running;

/// <summary>Reads a state file, which docs/policies.md describes.</summary>
internal sealed class StateTable
{
    public const string Seen = "seen";

    private static readonly string[] Pipeline = ["transit", "onorder", "openorder", "incoming", "underway"];

    private readonly KeyColumns keys;
    private readonly NameColumn kind = new("kind", Names.Of([.. Kinds, Seen], "a kind of entry")) { IsKey = true };
    private readonly NameColumn site;
    private readonly NumberColumn quantity = new("quantity", NumberRange.NotNegative, Need.Header)
    {
        Synonyms =
        [
            "qty",
            "on hand",
            "qty on hand",
            "on hand qty",
            "quantity on hand",
            "stock",
            "inventory",
            "end inventory",
            "unrestricted",
        ],
    };
    private readonly Case @case;
    private readonly bool isOpening;
    private readonly Table table;
    private readonly int period;

    private StateTable(CaseModel model, int period, Findings findings, bool isOpening)
    {
        this.period = period;
        this.isOpening = isOpening;
        @case = model.Case;
        keys = new KeyColumns(model, isOpening);
        site = keys.Site("site");
        table = new Table(
            "state",
            findings,
            [kind, site, keys.Product, keys.Period, quantity, keys.Scenario, keys.Draw],
            new UnknownTitles(UnmodelledColumns.Titles.Keys, WarningOf) { AreExpected = true }
        );
    }

    /// <summary>By <see cref="HoldingKind"/>.</summary>
    public static IReadOnlyList<string> Kinds { get; } = ["stock", "under_way", "order", "backlog", "expiring"];

    /// <summary>An opening state is one that a new plan starts from. Its past is passed over.</summary>
    /// <exception cref="InvalidCaseException">The file has faults.</exception>
    public static NetworkState Read(TableFile file, CaseModel model, int period, Findings findings, bool isOpening = false)
    {
        var reader = new StateTable(model, period, findings, isOpening);
        file.Fill(reader.table).ThrowIfAny();
        NetworkState state = reader.Interpret(new StatePlacement(model, period));
        findings.ThrowIfFaulty();
        return state;
    }

    private static string? WarningOf(string title) =>
        Array.Exists(Pipeline, word => Titles.Fold(title).Contains(word, StringComparison.Ordinal))
            ? "looks like goods under way, but is ignored; give those in rows of their own, with the period in which they arrive"
            : null;

    private NetworkState Interpret(StatePlacement placement)
    {
        var holdings = new List<Holding>();
        var expiring = new Dictionary<int, Holding>();
        int[] history = [.. Enumerable.Repeat(-1, period)];
        for (int row = 0; row < table.Count; row++)
        {
            if (kind.TextAt(row) == Seen)
            {
                if (!isOpening)
                {
                    ReadSeen(row, history);
                }
            }
            else if (ReadHolding(row) is Holding holding)
            {
                holdings.Add(holding);
                bool isNewOrder =
                    isOpening && holding.Kind == HoldingKind.Order && @case.UsesOrders[holding.Site, holding.Product];
                if (!isNewOrder && placement.Objection(holding) is string objection)
                {
                    table.Fault(row, quantity, objection);
                }
                else if (holding.Kind == HoldingKind.Expiring)
                {
                    expiring[row] = holding;
                }
                else if (isOpening && holding.Due >= @case.Periods.Count)
                {
                    table.Findings.Notice(
                        table.File,
                        $"the goods in row {table.RowNumber(row)} are due after the horizon, and are left out"
                    );
                }
                else if (!isOpening && placement.IsOverlooked(holding))
                {
                    string reason =
                        "are due later than anything that the case can send now, "
                        + "so they do not affect this decision; they are carried on";
                    table.Findings.Notice(table.File, $"the goods in row {table.RowNumber(row)} {reason}");
                }
            }
        }

        CheckExpiring(expiring, holdings);
        return new NetworkState(period, holdings, history);
    }

    private void CheckExpiring(Dictionary<int, Holding> byRow, List<Holding> holdings)
    {
        ILookup<SiteProduct, double> stocks = holdings
            .Where(holding => holding.Kind == HoldingKind.Stock)
            .ToLookup(holding => new SiteProduct(holding.Site, holding.Product), holding => holding.Quantity);
        foreach (var point in byRow.GroupBy(row => new SiteProduct(row.Value.Site, row.Value.Product)))
        {
            if (point.Sum(row => row.Value.Quantity) > (1 + 1e-9) * stocks[point.Key].Sum())
            {
                table.Fault(
                    point.Last().Key,
                    quantity,
                    "more is expiring than is in stock; give all of the stock in a row of the kind stock too"
                );
            }
        }
    }

    private void ReadSeen(int row, int[] history)
    {
        int past = keys.Period.First(row);
        if (!keys.Period.IsFilled(row) || keys.Period.Last(row) != past || past >= period)
        {
            table.Fault(row, keys.Period, $"what was seen needs one period before {period + 1}, the period to decide");
        }
        else if (keys.OutcomesAt(table, row, past) is int[] outcomes)
        {
            history[past] = outcomes[0];
        }
    }

    private Holding? ReadHolding(int row)
    {
        int due = keys.Period.IsFilled(row) ? keys.Period.First(row) : period;
        HoldingKind what =
            kind[row] != Names.None ? (HoldingKind)kind[row]
            : due > period ? HoldingKind.UnderWay
            : HoldingKind.Stock;
        Column? empty =
            site[row] == Names.None ? site
            : keys.Product[row] == Names.None ? keys.Product
            : what is HoldingKind.UnderWay or HoldingKind.Expiring && !keys.Period.IsFilled(row) ? keys.Period
            : quantity.IsFilled(row) ? null
            : quantity;
        if (empty is not null)
        {
            if (!empty.IsDamaged)
            {
                table.Fault(row, empty, $"must not be empty for {Kinds[(int)what]}");
            }

            return null;
        }

        bool isRange = keys.Period.IsFilled(row) && keys.Period.Last(row) != due;
        if (isRange || due < period || (due > period && what is not (HoldingKind.UnderWay or HoldingKind.Expiring)))
        {
            string message =
                what == HoldingKind.UnderWay
                    ? $"goods under way arrive in one period, {period + 1} or later; enter those that have arrived as stock"
                : what == HoldingKind.Expiring ? $"give the last period in which these goods can be used, {period + 1} or later"
                : keys.Period.IsPast(row) ? "this is the state of a period before the one to be planned"
                : $"this is the state of period {due + 1}, but period {period + 1} is to be decided"
                    + (isOpening ? "; a new plan counts its periods from 1" : "");
            table.Fault(row, keys.Period, message);
            return null;
        }

        return new Holding(what, site[row], keys.Product[row], due, quantity[row]);
    }
}
