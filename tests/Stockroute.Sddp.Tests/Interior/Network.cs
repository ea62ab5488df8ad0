using Stockroute.Sddp.Problems;
using static Stockroute.Sddp.Tests.Interior.Draft;

namespace Stockroute.Sddp.Tests.Interior;

/// <summary>
/// One period of a network in which several products share capacities, with a concave value on what is left. The same
/// seed gives the same problem in any units.
/// </summary>
internal sealed record Network(int Seed)
{
    public bool HasSquares { get; init; } = true;

    public double Money { get; init; } = 1;

    public double Quantity { get; init; } = 1;

    /// <summary>How many of its own units the first product has to one of the others'.</summary>
    public double FirstProduct { get; init; } = 1;

    public double NoLimit { get; init; } = Unlimited;

    /// <summary>The cost of demand that is not met. Where it is unlimited, the problem may be infeasible.</summary>
    public double Penalty { get; init; } = 100;

    /// <summary>The share of stocks and widths that are many orders of magnitude smaller than the rest.</summary>
    public double Dust { get; init; }

    public StageData Build()
    {
        var draft = new Draft(Seed);
        int products = 1 + draft.Below(4);
        int markets = 1 + draft.Below(8);
        int[] capacities = new int[2 + draft.Below(3)];
        for (int i = 0; i < capacities.Length; i++)
        {
            double limit = draft.Chance(0.1) ? 0 : Quantity * products * markets * draft.Between(10, 100);
            capacities[i] = draft.AddRow(-Unlimited, draft.Chance(0.25) ? NoLimit : limit);
        }

        for (int product = 0; product < products; product++)
        {
            new Product(this, draft, product == 0 ? FirstProduct : 1).Add(capacities, markets);
        }

        return draft.Finish();
    }

    private sealed class Product(Network network, Draft draft, double units)
    {
        private readonly double quantity = network.Quantity * units;

        public void Add(int[] capacities, int markets)
        {
            int plant = draft.AddRow(0, 0);
            int make = AddColumn(plant, -1, draft.Between(5, 20));
            draft.Enter(capacities[0], make, draft.Between(0.5, 2) / units);
            int[] hubs = new int[capacities.Length - 1];
            for (int hub = 0; hub < hubs.Length; hub++)
            {
                hubs[hub] = AddSite();
                draft.Enter(capacities[hub + 1], AddLane(plant, hubs[hub]), 1 / units);
            }

            // Free lanes both ways make a face of optimal solutions without end.
            if (hubs.Length > 1)
            {
                draft.Enter(hubs[1], AddColumn(hubs[0], 1, cost: 0), -1);
                draft.Enter(hubs[0], AddColumn(hubs[1], 1, cost: 0), -1);
            }

            for (int market = 0; market < markets; market++)
            {
                AddMarket(hubs);
            }
        }

        private void AddMarket(int[] hubs)
        {
            int site = AddSite();
            int arrivals = draft.Chance(0.5) ? site : draft.AddRow(0, 0);
            AddLane(hubs[draft.Below(hubs.Length)], arrivals);
            AddLane(hubs[draft.Below(hubs.Length)], arrivals);
            AddFutureValue(arrivals);
            double demand = draft.Chance(0.15) ? 0 : draft.Between(10, 100);
            if (draft.Chance(0.5))
            {
                AddColumn(site, 1, -draft.Between(30, 60), demand, draft.Between(0.05, 0.5));
                return;
            }

            // Either all demand is charged and each sale earns the charge back, or lost sales have their own column.
            bool isHard = double.IsInfinity(network.Penalty);
            if (!isHard && draft.Chance(0.5))
            {
                AddColumn(site, 1, -40 - network.Penalty, demand);
                draft.Constant += network.Penalty * demand * network.Money * network.Quantity;
                return;
            }

            int order = draft.AddRow(demand * quantity, demand * quantity);
            draft.Enter(order, AddColumn(site, 1, -40), 1);
            AddColumn(order, 1, isHard ? 0 : network.Penalty, isHard ? 0.9 * demand : Unlimited);
        }

        private int AddSite()
        {
            int site = draft.AddRow(0, 0);
            double stock = draft.Chance(0.3) ? 0 : quantity * Amount(0, 120);
            draft.Enter(site, draft.AddColumn(0, stock, stock), -1);
            AddColumn(site, 1, draft.Below(3));
            return site;
        }

        private int AddLane(int from, int to)
        {
            int lane = AddColumn(from, 1, draft.Below(4), draft.Chance(0.1) ? 0 : Unlimited);
            draft.Enter(to, lane, -1);
            return lane;
        }

        private void AddFutureValue(int site)
        {
            int pieces = draft.AddRow(0, 0);
            draft.Enter(pieces, AddColumn(site, 1, cost: 0), 1);
            double value = draft.Between(10, 40);
            for (int piece = 0; piece < 6; piece++)
            {
                double width = draft.Chance(0.15) ? 0 : Amount(1, 30);
                double square = draft.Chance(0.2) ? 0 : draft.Between(0, 0.2);
                AddColumn(pieces, -1, -value, width, square);
                value -= (2 * square * width) + draft.Below(2);
            }
        }

        private double Amount(double low, double high) =>
            draft.Between(low, high) * (draft.Chance(network.Dust) ? Math.Pow(10, -draft.Between(3, 15)) : 1);

        private int AddColumn(int row, double coefficient, double cost, double upper = Unlimited, double square = 0)
        {
            double ratio = network.Money / units;
            double limit = double.IsFinite(upper) ? upper * quantity : network.NoLimit;
            int column = draft.AddColumn(cost * ratio, 0, limit, network.HasSquares ? square * ratio / quantity : 0);
            draft.Enter(row, column, coefficient);
            return column;
        }
    }
}
