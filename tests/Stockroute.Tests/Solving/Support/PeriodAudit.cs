using Stockroute.Cases;
using Stockroute.Results;

namespace Stockroute.Tests.Solving.Support;

/// <summary>
/// Books one period's decisions and checks them by the rules of the case format. It expects quantities of about 1 to 1,000.
/// </summary>
internal sealed class PeriodAudit(Case @case, int now, SimulatedPeriod simulated, Ledger ledger)
{
    private const double Tolerance = 1e-5;

    private readonly Period period = @case.Periods[now];
    private readonly Conditions conditions = @case.Periods[now].Scenarios[simulated.Scenario].Draws[simulated.Draw];
    private readonly ILookup<string, Decision> decisionsAt = simulated.Decisions.ToLookup(decision => decision.Site);

    private int Last => @case.Periods.Count - 1;

    public void Run()
    {
        var products = Enumerable.Range(0, @case.Products.Count).ToList();
        foreach (var decision in simulated.Decisions)
        {
            Require(decision.Quantity > 0, $"quantity of {decision}");
            Require(decision.To is null || @case.Lanes.Any(lane => Travels(decision, lane)), $"lane for {decision}");
        }

        for (var lane = 0; lane < @case.Lanes.Count; lane++)
        {
            AtMost(products.Sum(product => Ship(lane, product)), conditions.LaneCapacity[lane], $"lane capacity {lane}");
        }

        foreach (var (index, site) in @case.Sites.Index())
        {
            AtMost(
                products.Sum(product => Make(index, product)),
                period.ProductionCapacity[index],
                $"production capacity of {site.Name}"
            );
            AtMost(
                products.Sum(product => Store(index, product)),
                period.StorageCapacity[index],
                $"storage capacity of {site.Name}"
            );
            foreach (var product in products)
            {
                Sell(index, product);
                Order(index, product);
                Balance(index, product);
            }
        }
    }

    private static double OrZero(double value) => double.IsNaN(value) ? 0 : value;

    /// <summary>Returns the room taken on the lane.</summary>
    private double Ship(int index, int product)
    {
        var lane = @case.Lanes[index];
        var sent = Decided(DecisionKind.Ship, lane.From, product)
            .Where(decision => Travels(decision, lane))
            .Sum(decision => decision.Quantity);
        if (
            !Allowed(
                sent,
                conditions.LaneOpen[index, product] && now + lane.LeadTime <= Last,
                $"shipping of {Goods(lane.From, product)}"
            )
        )
        {
            return 0;
        }

        var room = sent * @case.Products[product].Size;
        ledger.Used[now, lane.From, product] += sent;
        ledger.Sent[now, lane.To, product] += sent;
        ledger.Supplied[now + lane.LeadTime, lane.To, product] += sent;
        ledger.Earn(now, -room * conditions.LaneCost[index, product]);
        return room;
    }

    /// <summary>Returns the use of the site's capacity.</summary>
    private double Make(int site, int product)
    {
        var made = Amount(DecisionKind.Make, site, product);
        var ready = now + @case.ProductionLeadTime(site, product);
        if (!Allowed(made, conditions.CanProduce[site, product] && ready <= Last, $"production of {Goods(site, product)}"))
        {
            return 0;
        }

        AtMost(made, conditions.ProductionLimit[site, product], $"production limit of {Goods(site, product)}");
        foreach (var ingredient in @case.Recipes.Where(ingredient => ingredient.Site == site && ingredient.Product == product))
        {
            ledger.Used[now, site, ingredient.Component] += made * ingredient.Quantity;
        }

        ledger.Supplied[ready, site, product] += made;
        ledger.Earn(now, -made * conditions.ProductionCost[site, product]);
        return made * conditions.CapacityUse[site, product];
    }

    /// <summary>Returns the room taken in storage.</summary>
    private double Store(int site, int product)
    {
        var kept = Amount(DecisionKind.Stock, site, product);
        var disposed = Amount(DecisionKind.Dispose, site, product);
        AtMost(
            kept,
            period.CanStock[site, product] ? period.StockCapacity[site, product] : 0,
            $"stock limit of {Goods(site, product)}"
        );
        Allowed(disposed, !double.IsNaN(period.DisposalCost[site, product]), $"disposal of {Goods(site, product)}");

        ledger.Used[now, site, product] += kept + disposed;
        ledger.Supplied[now + 1, site, product] += kept;
        ledger.Earn(now, -kept * period.HoldingCost[site, product]);
        ledger.Earn(now, now == Last ? kept * @case.SalvageValue[site, product] : 0);
        ledger.Earn(now, -disposed * OrZero(period.DisposalCost[site, product]));
        return kept * @case.Products[product].Size;
    }

    /// <summary>
    /// Where we set the price, an old backlog may be served beside the market; the price tells the two sales apart.
    /// </summary>
    private void Sell(int site, int product)
    {
        var sales = Decided(DecisionKind.Sell, site, product).ToList();
        var givenPrice = OrZero(conditions.Price[site, product]);
        var hasMarket = !double.IsNaN(conditions.MarketSize[site, product]);
        var served = 0.0;
        foreach (var sale in sales)
        {
            var isAtOwnPrice = hasMarket && (sale.Price != givenPrice || ledger.Owed[now, site, product] == 0);
            var price = isAtOwnPrice ? MarketPrice(site, product, sale.Quantity) : givenPrice;
            Equal(sale.Price ?? double.NaN, price, $"price of {Goods(site, product)}");
            served += isAtOwnPrice ? 0 : sale.Quantity;
            ledger.Used[now, site, product] += sale.Quantity;
            ledger.Earn(now, sale.Quantity * price);
        }

        Serve(site, product, served);
    }

    private double MarketPrice(int site, int product, double sales)
    {
        var price = conditions.PriceSlope[site, product] * (conditions.MarketSize[site, product] - sales);
        var floor = conditions.MinPrice[site, product];
        Allowed(sales, price >= floor - Tolerance, $"minimum price of {Goods(site, product)}");
        return price;
    }

    private void Serve(int site, int product, double served)
    {
        var goods = Goods(site, product);
        var quantity = OrZero(conditions.Quantity[site, product]);
        var lost = Amount(DecisionKind.LostSale, site, product);
        var owed = Amount(DecisionKind.Backlog, site, product);
        var lostSaleCost = conditions.LostSaleCost[site, product];
        var backlogCost = conditions.BacklogCost[site, product];
        var mustBeMet = double.IsNaN(conditions.Price[site, product]) && double.IsNaN(lostSaleCost) && double.IsNaN(backlogCost);

        Equal(served + lost + owed, quantity + ledger.Owed[now, site, product], $"demand for {goods}");
        AtMost(quantity * (mustBeMet ? 1 : conditions.MinFill[site, product]), served, $"fill of {goods}");
        Allowed(owed, !double.IsNaN(backlogCost), $"backlog of {goods}");
        Allowed(lost, double.IsNaN(backlogCost), $"lost sale of {goods}");

        ledger.Owed[now + 1, site, product] = owed;
        ledger.Earn(now, -lost * OrZero(lostSaleCost));
        ledger.Earn(now, -owed * OrZero(backlogCost));
    }

    private void Order(int site, int product)
    {
        var goods = Goods(site, product);
        var placed = Amount(DecisionKind.Order, site, product);
        var unsent = Amount(DecisionKind.Shortfall, site, product);
        var shortfallCost = @case.Periods[Math.Max(0, now - 1)].ShortfallCost[site, product];
        AtMost(
            placed,
            period.CanOrder[site, product] && now < Last ? period.OrderLimit[site, product] : 0,
            $"order limit of {goods}"
        );
        Allowed(unsent, !double.IsNaN(shortfallCost), $"shortfall of {goods}");
        if (@case.UsesOrders[site, product])
        {
            var due = now == 0 ? @case.OpenOrder[site, product] : ledger.Ordered[now, site, product];
            Equal(ledger.Sent[now, site, product] + unsent, due, $"delivery of {goods}");
        }

        ledger.Ordered[now + 1, site, product] = placed;
        ledger.Earn(now, -unsent * OrZero(shortfallCost));
    }

    private void Balance(int site, int product)
    {
        var given = period.Arrivals[site, product] + (now == 0 ? @case.InitialStock[site, product] : 0);
        Equal(ledger.Used[now, site, product], given + ledger.Supplied[now, site, product], $"balance of {Goods(site, product)}");
    }

    private bool Travels(Decision decision, Lane lane) =>
        decision.Site == @case.Sites[lane.From].Name && decision.To == @case.Sites[lane.To].Name;

    private IEnumerable<Decision> Decided(DecisionKind kind, int site, int product) =>
        decisionsAt[@case.Sites[site].Name]
            .Where(decision => decision.Kind == kind && decision.Product == @case.Products[product].Name);

    private double Amount(DecisionKind kind, int site, int product) =>
        Decided(kind, site, product).Sum(decision => decision.Quantity);

    private string Goods(int site, int product) => $"{@case.Products[product].Name} at {@case.Sites[site].Name}";

    private bool Allowed(double amount, bool isAllowed, string rule)
    {
        AtMost(isAllowed ? 0 : amount, 0, rule);
        return isAllowed;
    }

    private void AtMost(double amount, double limit, string rule) => Require(amount <= limit + Tolerance, rule, amount - limit);

    private void Equal(double amount, double expected, string rule) =>
        Require(Math.Abs(amount - expected) <= Tolerance, rule, amount - expected);

    private void Require(bool holds, string rule, double? excess = null)
    {
        if (!holds)
        {
            ledger.Faults.Add($"{rule} in period {now + 1}" + (excess is null ? "" : $", off by {excess}"));
        }
    }
}
