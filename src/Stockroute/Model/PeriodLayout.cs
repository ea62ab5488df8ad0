using Stockroute.Cases;
using Stockroute.Sddp.Problems;

namespace Stockroute.Model;

/// <summary>
/// Works out the columns, rows and state of one period's problem. <see cref="PeriodModel"/> gives them their numbers.
/// </summary>
internal sealed partial class PeriodLayout
{
    private readonly Case @case;
    private readonly int index;
    private readonly Period period;
    private readonly Possibilities possible;
    private readonly List<Activity> activities = [];
    private readonly List<PeriodConstraint> constraints = [];
    private readonly List<MatrixEntry> entries = [];

    /// <summary>By kind, place and product: the row plus 1, or 0 while there is none.</summary>
    private readonly int[][] rowOf = new int[(int)ConstraintKind.Carry][];
    private readonly Dictionary<Position, List<int>> feeders = [];

    /// <summary>What commitments for the next period take out of a position. Their rows are not yet known.</summary>
    private readonly Dictionary<Position, List<MatrixEntry>> draws = [];

    private PeriodLayout(Case @case, int index)
    {
        this.@case = @case;
        this.index = index;
        period = @case.Periods[index];
        possible = new Possibilities(@case, period);
        for (int kind = 0; kind < rowOf.Length; kind++)
        {
            rowOf[kind] = new int[(kind == (int)ConstraintKind.LaneCapacity ? @case.Lanes.Count : @case.Sites.Count) * Products];
        }
    }

    private int Products => @case.Products.Count;

    public static PeriodModel Build(Case @case, int index, Position[] opening)
    {
        var layout = new PeriodLayout(@case, index);
        int[] incoming = Array.ConvertAll(opening, layout.AddOpening);
        layout.AddProduction();
        layout.AddShipments();
        for (int site = 0; site < @case.Sites.Count; site++)
        {
            for (int product = 0; product < @case.Products.Count; product++)
            {
                layout.AddDemand(site, product);
                layout.AddStock(site, product);
                layout.AddOrders(site, product);
            }
        }

        layout.AddShelfLives();
        Position[] closing = [.. layout.feeders.Keys];
        int[] outgoing = Array.ConvertAll(closing, layout.AddClosing);
        PeriodModel model = layout.Assemble(opening, incoming, closing, outgoing);
        foreach (int state in Enumerable.Range(0, closing.Length).Where(state => layout.draws.ContainsKey(closing[state])))
        {
            model.DrawnPositions[outgoing[state]] = default;
        }

        return model;
    }

    private int AddOpening(Position position)
    {
        int column = Add(ActivityKind.Opening, position.Site, position.Product);
        if (position.Kind == PositionKind.Goods)
        {
            Deliver(column, position.Site, position.Product, position.Due);
        }
        else if (position.Kind == PositionKind.Expiring)
        {
            entries.Add(new MatrixEntry(AgeRow(position.Site, position.Product, position.Due - index), column, -1));
        }
        else if (position.Kind == PositionKind.Drawn)
        {
            Enter(ConstraintKind.Issue, position.Site, position.Product, column, -1);
        }
        else
        {
            ConstraintKind kind = position.Kind == PositionKind.Order ? ConstraintKind.Delivery : ConstraintKind.Demand;
            Enter(kind, position.Site, position.Product, column, -1);
        }

        return column;
    }

    private void AddProduction()
    {
        ILookup<int, Ingredient> recipes = @case.Recipes.ToLookup(ingredient =>
            (ingredient.Site * Products) + ingredient.Product
        );
        for (int site = 0; site < @case.Sites.Count; site++)
        {
            for (int product = 0; product < Products; product++)
            {
                long due = (long)index + @case.ProductionLeadTime(site, product);
                if (due >= @case.Periods.Count || !possible.CanProduce(site, product))
                {
                    continue;
                }

                int column = Add(ActivityKind.Make, site, product);
                Deliver(column, site, product, (int)due);
                foreach (Ingredient ingredient in recipes[(site * Products) + product])
                {
                    Take(column, site, ingredient.Component, ingredient.Quantity, isCommitted: @case.Commitments is not null);
                }

                if (double.IsFinite(period.ProductionCapacity[site]))
                {
                    // The outcome's own capacity use replaces this.
                    Enter(ConstraintKind.ProductionCapacity, site, 0, column, 1);
                }
            }
        }
    }

    private void AddShipments()
    {
        for (int place = 0; place < @case.Lanes.Count; place++)
        {
            Lane lane = @case.Lanes[place];
            bool isCommitted = @case.Commitments?.Lanes[place] == true;
            bool isLimited = possible.IsLimited(place) || @case.RelaxedLanes?.Contains(place) == true;
            for (int product = 0; product < Products; product++)
            {
                if (lane.LeadTimeOf(product) >= @case.Periods.Count - index || !possible.IsOpen(place, product))
                {
                    continue;
                }

                int column = Add(ActivityKind.Ship, place, product);
                Take(column, lane.From, product, 1, isCommitted);
                Deliver(column, lane.To, product, index + lane.LeadTimeOf(product));
                if (isLimited)
                {
                    Enter(ConstraintKind.LaneCapacity, place, 0, column, @case.Products[product].Size);
                }

                if (@case.UsesOrders[lane.To, product] && isCommitted)
                {
                    Draw(new Position(PositionKind.Order, lane.To, product, index + 1), column, 1);
                }
                else if (@case.UsesOrders[lane.To, product])
                {
                    Enter(ConstraintKind.Delivery, lane.To, product, column, 1);
                }
            }
        }
    }

    /// <summary>Without a backlog or a penalty, bounds on the sales say all that there is to say, and no row is needed.</summary>
    private void AddDemand(int site, int product)
    {
        if (possible.HasMarket(site, product))
        {
            Enter(ConstraintKind.Balance, site, product, Add(ActivityKind.SellPriced, site, product), 1);
            if (possible.HasMaxPrice(site, product))
            {
                Enter(ConstraintKind.Balance, site, product, Add(ActivityKind.SellAtMaxPrice, site, product), 1);
            }
        }

        bool isOwed =
            rowOf[(int)ConstraintKind.Demand][(site * Products) + product] > 0 || period.OpeningBacklog[site, product] > 0;
        if (!isOwed && !possible.HasQuantity(site, product))
        {
            return;
        }

        int sales = Add(ActivityKind.SellFixed, site, product);
        Enter(ConstraintKind.Balance, site, product, sales, 1);
        bool hasRule = possible.HasFillRate(site, product) || period.SafetyStock[site, product] > 0;
        if (isOwed || hasRule || possible.CanBacklog(site, product) || possible.HasLostSalePenalty(site, product))
        {
            Enter(ConstraintKind.Demand, site, product, sales, 1);
            Enter(ConstraintKind.Demand, site, product, Add(ActivityKind.Lose, site, product), 1);
        }

        if (possible.CanBacklog(site, product))
        {
            int backlog = Add(ActivityKind.Backlog, site, product);
            Enter(ConstraintKind.Demand, site, product, backlog, 1);
            Feed(new Position(PositionKind.Backlog, site, product, index + 1), backlog);
        }
    }

    private void AddStock(int site, int product)
    {
        if (period.CanStock[site, product])
        {
            int stock = Add(ActivityKind.Stock, site, product);
            Enter(ConstraintKind.Balance, site, product, stock, 1);
            Deliver(stock, site, product, index + 1);
            AddStockLevels(stock, site, product);
            if (double.IsFinite(period.StorageCapacity[site]))
            {
                Enter(ConstraintKind.StorageCapacity, site, 0, stock, @case.Products[product].Size);
            }
        }

        if (!double.IsNaN(period.DisposalCost[site, product]))
        {
            Enter(ConstraintKind.Balance, site, product, Add(ActivityKind.Dispose, site, product), 1);
        }

        if (HasShelfLife(site, product))
        {
            Enter(ConstraintKind.Balance, site, product, Add(ActivityKind.Expire, site, product), 1);
        }

        if (PeriodModel.Given(@case, index, site, product) != 0)
        {
            Row(ConstraintKind.Balance, site, product);
        }
    }

    private void AddOrders(int site, int product)
    {
        if (!@case.UsesOrders[site, product] || index < @case.FirstStage)
        {
            return;
        }

        if (index == @case.FirstStage ? @case.OpenOrder[site, product] > 0 : @case.Periods[index - 1].CanOrder[site, product])
        {
            Row(ConstraintKind.Delivery, site, product);
            if (!double.IsNaN(PeriodModel.ShortfallCost(@case, index, site, product)))
            {
                Enter(ConstraintKind.Delivery, site, product, Add(ActivityKind.Shortfall, site, product), 1);
            }
        }

        if (period.CanOrder[site, product])
        {
            Feed(new Position(PositionKind.Order, site, product, index + 1), Add(ActivityKind.Order, site, product));
        }
    }

    private int AddClosing(Position position)
    {
        List<int> columns = feeders[position];
        if (columns is [int only] && activities[only].Kind != ActivityKind.Opening && !draws.ContainsKey(position))
        {
            return only;
        }

        int closing = Add(ActivityKind.Closing, position.Site, position.Product);
        constraints.Add(new PeriodConstraint(ConstraintKind.Carry, position.Site, position.Product));
        entries.Add(new MatrixEntry(constraints.Count - 1, closing, 1));
        columns.ForEach(column => entries.Add(new MatrixEntry(constraints.Count - 1, column, -1)));
        draws.GetValueOrDefault(position)?.ForEach(draw => entries.Add(draw with { Row = constraints.Count - 1 }));
        return closing;
    }

    /// <summary>A commitment takes its goods from the next period, unless their site is itself decided a stage early.</summary>
    private void Take(int column, int site, int product, double amount, bool isCommitted)
    {
        if (isCommitted && !@case.Commitments!.Sites[site])
        {
            Draw(new Position(PositionKind.Goods, site, product, index + 1), column, amount);
        }
        else
        {
            Enter(ConstraintKind.Balance, site, product, column, amount);
        }
    }

    private void Draw(Position position, int column, double amount)
    {
        feeders.TryAdd(position, []);
        draws.TryAdd(position, []);
        draws[position].Add(new MatrixEntry(Row: -1, column, amount));
    }

    private void Deliver(int column, int site, int product, int due)
    {
        if (due == index)
        {
            Enter(ConstraintKind.Balance, site, product, column, -1);
        }
        else
        {
            Feed(new Position(PositionKind.Goods, site, product, due), column);
        }
    }

    private void Feed(Position position, int column)
    {
        if (position.Due < @case.Periods.Count && !feeders.TryAdd(position, [column]))
        {
            feeders[position].Add(column);
        }
    }

    private int Add(ActivityKind kind, int place, int product)
    {
        activities.Add(new Activity(kind, place, product));
        return activities.Count - 1;
    }

    private void Enter(ConstraintKind kind, int place, int product, int column, double coefficient) =>
        entries.Add(new MatrixEntry(Row(kind, place, product), column, coefficient));

    private int Row(ConstraintKind kind, int place, int product)
    {
        ref int row = ref rowOf[(int)kind][(place * Products) + product];
        if (row == 0)
        {
            constraints.Add(new PeriodConstraint(kind, place, product));
            row = constraints.Count;
        }

        return row - 1;
    }

    private PeriodModel Assemble(Position[] opening, int[] incoming, Position[] closing, int[] outgoing)
    {
        int[] rowStart = new int[constraints.Count + 1];
        entries.ForEach(entry => rowStart[entry.Row + 1]++);
        for (int row = 0; row < constraints.Count; row++)
        {
            rowStart[row + 1] += rowStart[row];
        }

        int[] next = [.. rowStart];
        int[] entryColumn = new int[entries.Count];
        double[] coefficients = new double[entries.Count];
        foreach (MatrixEntry entry in entries)
        {
            entryColumn[next[entry.Row]] = entry.Column;
            coefficients[next[entry.Row]++] = entry.Coefficient;
        }

        var structure = new Structure(activities.Count, rowStart, entryColumn, incoming, outgoing)
        {
            Lots = PeriodLots.Of(@case, index, activities),
        };
        return new PeriodModel(@case, index, structure, coefficients)
        {
            Activities = [.. activities],
            Constraints = [.. constraints],
            Opening = opening,
            Closing = closing,
        };
    }

    private readonly record struct MatrixEntry(int Row, int Column, double Coefficient);
}
