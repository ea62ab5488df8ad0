using Stockroute.Cases;
using Stockroute.Sddp.Problems;

namespace Stockroute.Model;

/// <summary>One period's problem. Its costs are discounted, and revenue is a negative cost.</summary>
internal sealed class PeriodModel(Case @case, int index, Structure structure, double[] coefficients)
{
    private const double Unlimited = double.PositiveInfinity;

    private readonly Period period = @case.Periods[index];
    private Dictionary<PeriodConstraint, int>? optionalConstraints;

    public Structure Structure => structure;

    /// <summary>By entry, with 1 for every use of production capacity.</summary>
    public ReadOnlySpan<double> Coefficients => coefficients;

    /// <summary>By column.</summary>
    public required Activity[] Activities { get; init; }

    /// <summary>By row.</summary>
    public required PeriodConstraint[] Constraints { get; init; }

    /// <summary>By incoming state.</summary>
    public required Position[] Opening { get; init; }

    /// <summary>By outgoing state.</summary>
    public required Position[] Closing { get; init; }

    public bool HasStockRules => Array.Exists(Constraints, constraint => constraint.IsStockRule);

    public double Discount { get; } = Math.Pow(@case.Settings.Discount, index - @case.FirstStage);

    /// <summary>
    /// By closing column that commitments draw on, and by the opening column that it becomes. Such a position can be below 0 as
    /// far as the next period makes it good.
    /// </summary>
    public Dictionary<int, Terms> DrawnPositions { get; } = [];

    /// <summary>Goods that a site has in a period without anyone deciding so.</summary>
    public static double Given(Case @case, int period, int site, int product) =>
        @case.Periods[period].Arrivals[site, product] + (period == 0 ? @case.InitialStock[site, product] : 0);

    /// <summary>For the order that is to be sent in a period.</summary>
    public static double ShortfallCost(Case @case, int period, int site, int product) =>
        @case.Periods[Math.Max(0, period - 1)].ShortfallCost[site, product];

    public double SalvageValue(int site, int product) => index == @case.Periods.Count - 1 ? @case.SalvageValue[site, product] : 0;

    /// <summary>Whether lost sales and backlog have columns of their own here.</summary>
    public bool TracksUnserved(int site, int product) => Has(new PeriodConstraint(ConstraintKind.Demand, site, product));

    /// <summary>Whether a row starts with an opening position that commitments have drawn on.</summary>
    public bool MayBeOverdrawn(int row) =>
        structure.RowStart[row] < structure.RowStart[row + 1]
        && DrawnPositions.ContainsKey(structure.EntryColumn[structure.RowStart[row]]);

    public bool LimitsLane(int lane) => Has(new PeriodConstraint(ConstraintKind.LaneCapacity, lane));

    public StageData DataFor(Conditions conditions)
    {
        var data = new StageData(structure);
        Write(conditions, data);
        return data;
    }

    /// <summary>The state that a decision leaves.</summary>
    public double[] StateAfter(double[] levels) => Array.ConvertAll(structure.Outgoing, column => levels[column]);

    /// <summary>Sets each closing column to the sum that it stands for.</summary>
    public void AddUpClosing(double[] levels)
    {
        for (int row = Constraints.Length - 1; row >= 0 && Constraints[row].Kind == ConstraintKind.Carry; row--)
        {
            double sum = 0;
            for (int entry = structure.RowStart[row] + 1; entry < structure.RowStart[row + 1]; entry++)
            {
                sum -= coefficients[entry] * levels[structure.EntryColumn[entry]];
            }

            levels[structure.EntryColumn[structure.RowStart[row]]] = sum;
        }
    }

    /// <summary>The data may have further columns and rows, which are left alone.</summary>
    public void Write(Conditions conditions, StageData data)
    {
        Span<double> cost = data.Cost[..structure.Columns];
        Span<double> square = data.Square;
        Span<double> lower = data.Lower;
        Span<double> upper = data.Upper;
        data.Constant = 0;
        for (int column = 0; column < cost.Length; column++)
        {
            Terms terms = TermsOf(Activities[column], conditions);
            cost[column] = Discount * terms.Cost;
            square[column] = Discount * terms.Square;
            lower[column] = terms.Lower;
            upper[column] = terms.Upper;
            data.Constant += Discount * terms.Constant;
        }

        foreach ((int column, Terms limits) in DrawnPositions)
        {
            lower[column] = limits.Lower;
            upper[column] = limits.Upper;
        }

        coefficients.CopyTo(data.Coefficient);
        Span<double> rowLower = data.RowLower;
        Span<double> rowUpper = data.RowUpper;
        for (int row = 0; row < Constraints.Length; row++)
        {
            PeriodConstraint constraint = Constraints[row];
            rowUpper[row] = LimitOf(constraint, conditions);
            rowLower[row] = constraint.IsCapacity ? -Unlimited : rowUpper[row];
            if (constraint.Kind == ConstraintKind.ProductionCapacity)
            {
                for (int entry = structure.RowStart[row]; entry < structure.RowStart[row + 1]; entry++)
                {
                    int product = Activities[structure.EntryColumn[entry]].Product;
                    data.Coefficient[entry] = conditions.CapacityUse[constraint.Place, product];
                }
            }
        }
    }

    /// <summary>An activity's bounds, and its costs before discounting.</summary>
    public Terms TermsOf(Activity activity, Conditions conditions)
    {
        (ActivityKind kind, int place, int product) = activity;
        return kind switch
        {
            ActivityKind.Make => conditions.CanProduce[place, product]
                ? new Terms(conditions.ProductionCost[place, product], conditions.ProductionLimit[place, product])
                : default,
            ActivityKind.Ship => conditions.LaneOpen[place, product]
                ? new Terms(conditions.LaneCost[place, product] * @case.Products[product].Size, Unlimited)
                : default,
            ActivityKind.SellPriced => Sell(PricedDemand.At(conditions, place, product)),
            ActivityKind.SellAtMaxPrice => SellAtMaxPrice(PricedDemand.At(conditions, place, product)),
            ActivityKind.SellFixed => Sell(FixedDemand.At(conditions, place, product), TracksUnserved(place, product)),
            ActivityKind.Lose => Leave(FixedDemand.At(conditions, place, product), Unserved.Lost),
            ActivityKind.Backlog => Leave(FixedDemand.At(conditions, place, product), Unserved.Owed),
            ActivityKind.Stock => new Terms(
                period.HoldingCost[place, product] - SalvageValue(place, product),
                @case.ShelfLife[place, product] == 0 ? 0 : period.StockCapacity[place, product]
            ),
            ActivityKind.Dispose => new Terms(period.DisposalCost[place, product], Unlimited),
            ActivityKind.Expire => new Terms(
                double.IsNaN(period.DisposalCost[place, product]) ? 0 : period.DisposalCost[place, product],
                Unlimited
            ),
            ActivityKind.Order => new Terms(0, period.OrderLimit[place, product]),
            ActivityKind.Shortfall => new Terms(ShortfallCost(@case, index, place, product), Unlimited),
            _ => new Terms(0, Unlimited),
        };
    }

    /// <summary>The most that a production, a shipment or a stock can be, if it has its capacities to itself.</summary>
    public double MostOf(int column, Conditions conditions)
    {
        (ActivityKind kind, int place, int product) = Activities[column];
        double size = @case.Products[product].Size;
        double shared =
            kind == ActivityKind.Make ? period.ProductionCapacity[place] / conditions.CapacityUse[place, product]
            : kind == ActivityKind.Ship ? conditions.LaneCapacity[place] / size
            : period.StorageCapacity[place] / size;
        return double.MinNumber(TermsOf(Activities[column], conditions).Upper, shared);
    }

    public double LimitOf(PeriodConstraint constraint, Conditions conditions) =>
        constraint.Kind switch
        {
            ConstraintKind.Balance => Given(@case, index, constraint.Place, constraint.Product),
            ConstraintKind.Demand => FixedDemand.At(conditions, constraint.Place, constraint.Product).Quantity
                + period.OpeningBacklog[constraint.Place, constraint.Product],
            ConstraintKind.Delivery => index == @case.FirstStage ? @case.OpenOrder[constraint.Place, constraint.Product] : 0,
            ConstraintKind.LaneCapacity => conditions.LaneCapacity[constraint.Place],
            ConstraintKind.ProductionCapacity => period.ProductionCapacity[constraint.Place],
            ConstraintKind.StorageCapacity => period.StorageCapacity[constraint.Place],
            ConstraintKind.MinStock => period.MinStock[constraint.Place, constraint.Product],
            ConstraintKind.SafetyStock => period.SafetyStock[constraint.Place, constraint.Product],
            ConstraintKind.Age when index == @case.FirstStage - EarlyBy(constraint.Place) => @case
                .Periods[index + constraint.Life]
                .OpeningExpiry[constraint.Place, constraint.Product],
            _ => 0,
        };

    /// <summary>The row of a capacity or a demand, or -1.</summary>
    public int RowOf(PeriodConstraint constraint)
    {
        optionalConstraints ??= Constraints
            .Index()
            .Where(row => row.Item.IsCapacity || row.Item.Kind == ConstraintKind.Demand)
            .ToDictionary(row => row.Item, row => row.Index);
        return optionalConstraints.GetValueOrDefault(constraint, -1);
    }

    private int EarlyBy(int site) => @case.Commitments?.Sites[site] == true ? 1 : 0;

    private bool Has(PeriodConstraint constraint) => RowOf(constraint) >= 0;

    /// <summary>Each further sale lowers the price of those at the ceiling too.</summary>
    private static Terms Sell(PricedDemand market) =>
        new(
            -market.Slope * (market.Size - (2 * market.SalesAtMaxPrice)),
            market.MostSales - market.SalesAtMaxPrice,
            Square: market.Slope
        );

    private static Terms SellAtMaxPrice(PricedDemand market) =>
        double.IsFinite(market.MaxPrice) ? new(-market.MaxPrice, market.SalesAtMaxPrice) : default;

    /// <summary>Where nothing tracks the unserved, all demand is charged as lost and each sale earns that charge back.</summary>
    private static Terms Sell(FixedDemand demand, bool tracksUnserved)
    {
        if (tracksUnserved)
        {
            return new Terms(-demand.Price, Unlimited, demand.LeastSales);
        }

        double allLost = demand.UnservedCost * demand.Quantity;
        return new Terms(-demand.Price - demand.UnservedCost, demand.Quantity, demand.LeastSales, Constant: allLost);
    }

    private static Terms Leave(FixedDemand demand, Unserved how) =>
        demand.Unserved == how ? new Terms(demand.UnservedCost, Unlimited) : default;
}

/// <summary>An activity at level x costs Constant + Cost x + Square x^2, between Lower and Upper.</summary>
internal readonly record struct Terms(double Cost, double Upper, double Lower = 0, double Square = 0, double Constant = 0);
