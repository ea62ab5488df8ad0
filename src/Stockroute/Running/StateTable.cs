using Stockroute.Cases;
using Stockroute.Cases.Format;
using Stockroute.Model;
using Stockroute.Tables;
using Stockroute.Tables.Columns;
using Stockroute.Tables.Files;

namespace Stockroute.Running;

/// <summary>Reads a state file, which docs/policies.md describes.</summary>
internal sealed class StateTable
{
    public const string Seen = "seen";

    private readonly KeyColumns keys;
    private readonly NameColumn kind = new("kind", Names.Of([.. Kinds, Seen], "a kind of entry"), Need.EveryRow) { IsKey = true };
    private readonly NameColumn site;
    private readonly NumberColumn quantity = new("quantity", NumberRange.NotNegative, Need.Header);
    private readonly Table table;
    private readonly int period;

    private StateTable(CaseModel model, int period, Findings findings)
    {
        this.period = period;
        keys = new KeyColumns(model);
        site = keys.Site("site");
        table = new Table(
            "state",
            findings,
            [kind, site, keys.Product, keys.Period, quantity, keys.Scenario, keys.Draw],
            UnmodelledColumns.Titles
        );
    }

    /// <summary>By <see cref="HoldingKind"/>.</summary>
    public static IReadOnlyList<string> Kinds { get; } = ["stock", "under_way", "order", "backlog"];

    /// <exception cref="InvalidCaseException">The file has faults.</exception>
    public static NetworkState Read(TableFile file, CaseModel model, int period, Findings findings)
    {
        var reader = new StateTable(model, period, findings);
        file.Fill(reader.table).ThrowIfAny();
        NetworkState state = reader.Interpret(new StatePlacement(model, period));
        findings.ThrowIfFaulty();
        return state;
    }

    private NetworkState Interpret(StatePlacement placement)
    {
        var holdings = new List<Holding>();
        int[] history = [.. Enumerable.Repeat(-1, period)];
        for (int row = 0; row < table.Count; row++)
        {
            if (kind.TextAt(row) == Seen)
            {
                ReadSeen(row, history);
            }
            else if (ReadHolding(row) is Holding holding)
            {
                holdings.Add(holding);
                if (placement.Objection(holding) is string objection)
                {
                    table.Fault(row, quantity, objection);
                }
                else if (placement.IsOverlooked(holding))
                {
                    string reason =
                        "are due later than anything that the case can send now, "
                        + "so they do not affect this decision; they are carried on";
                    table.Findings.Notice(table.File, $"the goods in row {table.RowNumber(row)} {reason}");
                }
            }
        }

        return new NetworkState(period, holdings, history);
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
        var what = (HoldingKind)kind[row];
        int due = keys.Period.IsFilled(row) ? keys.Period.First(row) : period;
        Column? empty =
            site[row] == Names.None ? site
            : keys.Product[row] == Names.None ? keys.Product
            : what == HoldingKind.UnderWay && !keys.Period.IsFilled(row) ? keys.Period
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
        if (isRange || due < period || (due > period && what != HoldingKind.UnderWay))
        {
            string message =
                what == HoldingKind.UnderWay
                    ? $"goods under way arrive in one period, {period + 1} or later; enter those that have arrived as stock"
                    : $"this is the state of period {due + 1}, but period {period + 1} is to be decided";
            table.Fault(row, keys.Period, message);
            return null;
        }

        return new Holding(what, site[row], keys.Product[row], due, quantity[row]);
    }
}
