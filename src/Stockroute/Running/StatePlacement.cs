using Stockroute.Cases;
using Stockroute.Model;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Problems;

namespace Stockroute.Running;

/// <summary>
/// Puts a real state into a period's problem, which has a state variable only for what the case itself can lead to.
/// </summary>
internal sealed class StatePlacement(CaseModel model, int index)
{
    private readonly PeriodModel period = model.Periods[index];
    private readonly Dictionary<Position, int> opening = Number(model.Periods[index].Opening);
    private readonly Dictionary<Position, int> closing = Number(model.Periods[index].Closing);
    private readonly Dictionary<PeriodConstraint, int> rows = model
        .Periods[index]
        .Constraints.Index()
        .Where(row => row.Item.Kind != ConstraintKind.Carry)
        .ToDictionary(row => row.Item, row => row.Index);

    /// <summary>Why the period can do nothing with a holding; null if it can.</summary>
    public string? Objection(Holding holding)
    {
        if (holding.Kind == HoldingKind.Expiring)
        {
            return double.IsFinite(model.Case.ShelfLife[holding.Site, holding.Product])
                ? null
                : "the case gives these goods no shelf_life there";
        }

        if (holding.Quantity == 0 || holding.Due > index || rows.ContainsKey(ConstraintOf(holding)))
        {
            return null;
        }

        string goods = $"{model.Case.Products[holding.Product].Name} at {model.Case.Sites[holding.Site].Name}";
        return holding.Kind switch
        {
            HoldingKind.Order => $"the case sends no order for {goods} in period {index + 1}",
            HoldingKind.Backlog => $"the case allows no backlog of {goods} in period {index + 1}",
            _ => $"the case has no way to sell, send, use, keep or throw away {goods} in period {index + 1}",
        };
    }

    /// <summary>Whether the policy ignores goods under way, because it has no such goods in any plan yet.</summary>
    public bool IsOverlooked(Holding holding) =>
        holding is { Quantity: > 0, Kind: not HoldingKind.Expiring }
        && holding.Due > index
        && !opening.ContainsKey(PositionOf(holding))
        && !closing.ContainsKey(PositionOf(holding));

    /// <summary>
    /// Changes the data. The state is what comes on top of the case's own: see <see cref="NetworkState.Beyond"/>.
    /// </summary>
    public Situation Pose(NetworkState state, int outcome, StageData data)
    {
        double[] incoming = new double[period.Opening.Length];
        double[]? offset = null;
        foreach (Holding holding in state.Holdings.Where(some => some.Quantity != 0))
        {
            bool lowersRow = holding.Quantity < 0 && holding.Due == index && rows.ContainsKey(ConstraintOf(holding));
            if (holding.Kind == HoldingKind.Expiring && !opening.ContainsKey(PositionOf(holding)))
            {
                // Without a row, it lasts as long as fresh stock does.
                if (rows.TryGetValue(ConstraintOf(holding) with { Life = holding.Due - index }, out int age))
                {
                    data.RowLower[age] = data.RowUpper[age] += holding.Quantity;
                }
            }
            else if (!lowersRow && opening.TryGetValue(PositionOf(holding), out int position))
            {
                incoming[position] += holding.Quantity;
            }
            else if (holding.Due == index && rows.TryGetValue(ConstraintOf(holding), out int row))
            {
                data.RowLower[row] = data.RowUpper[row] += holding.Quantity;
            }
            else if (closing.TryGetValue(PositionOf(holding), out position))
            {
                (offset ??= new double[period.Closing.Length])[position] += holding.Quantity;
            }
        }

        return new Situation([.. state.History, outcome], data, incoming, offset);
    }

    /// <summary>The state that a decision leaves.</summary>
    public NetworkState After(NetworkState state, int outcome, double[] levels)
    {
        Dictionary<Position, double> kept = period
            .Activities.Index()
            .Where(column => column.Item.Kind == ActivityKind.Stock)
            .ToDictionary(
                column => new Position(PositionKind.Goods, column.Item.Place, column.Item.Product, index + 1),
                column => levels[column.Index]
            );
        List<Holding> holdings =
        [
            .. state.Holdings.Where(holding =>
                holding.Kind != HoldingKind.Expiring && holding.Due > index && !opening.ContainsKey(PositionOf(holding))
            ),
        ];
        foreach ((int i, Position position) in period.Closing.Index())
        {
            double total = levels[period.Structure.Outgoing[i]];
            double stock = kept.GetValueOrDefault(position);
            HoldingKind kind =
                position.Kind == PositionKind.Goods ? HoldingKind.UnderWay
                : position.Kind == PositionKind.Order ? HoldingKind.Order
                : position.Kind == PositionKind.Expiring ? HoldingKind.Expiring
                : position.Kind == PositionKind.Drawn ? HoldingKind.Drawn
                : HoldingKind.Backlog;
            holdings.Add(new Holding(HoldingKind.Stock, position.Site, position.Product, position.Due, stock));
            double rest = Math.Abs(total - stock) > 1e-9 * Math.Abs(total) ? total - stock : 0;
            holdings.Add(new Holding(kind, position.Site, position.Product, position.Due, rest));
        }

        return new NetworkState(index + 1, [.. holdings.Where(holding => holding.Quantity != 0)], [.. state.History, outcome]);
    }

    private static Dictionary<Position, int> Number(Position[] positions) =>
        positions.Index().ToDictionary(known => known.Item, known => known.Index);

    public static Position PositionOf(Holding holding)
    {
        PositionKind kind = holding.Kind switch
        {
            HoldingKind.Order => PositionKind.Order,
            HoldingKind.Backlog => PositionKind.Backlog,
            HoldingKind.Expiring => PositionKind.Expiring,
            HoldingKind.Drawn => PositionKind.Drawn,
            _ => PositionKind.Goods,
        };
        return new Position(kind, holding.Site, holding.Product, holding.Due);
    }

    private static PeriodConstraint ConstraintOf(Holding holding)
    {
        ConstraintKind kind = holding.Kind switch
        {
            HoldingKind.Order => ConstraintKind.Delivery,
            HoldingKind.Backlog => ConstraintKind.Demand,
            HoldingKind.Expiring => ConstraintKind.Age,
            _ => ConstraintKind.Balance,
        };
        return new PeriodConstraint(kind, holding.Site, holding.Product);
    }
}
