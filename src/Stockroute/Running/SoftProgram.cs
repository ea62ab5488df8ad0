using System.Collections.Concurrent;
using Stockroute.Model;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Solvers.Highs;
using Stockroute.Sddp.Solvers.Interior;
using static System.Runtime.InteropServices.CollectionsMarshal;

namespace Stockroute.Running;

/// <summary>
/// Consecutive periods with known numbers, as one program that always has a solution: every hard constraint may be
/// breached at a cost.
/// </summary>
internal sealed class SoftProgram
{
    private const double Unlimited = double.PositiveInfinity;

    /// <summary>A breach below this share of the product's largest level is the solver's rounding.</summary>
    private const double Rounding = 1e-7;

    private readonly LinearProgram program = new();
    private readonly List<double> squares = [];
    private readonly List<Block> blocks = [];
    private double[] values = [];
    private double[] duals = [];

    /// <summary>Adds the next period. The first takes a state, and the others what the one before leaves.</summary>
    /// <param name="period">Its structure.</param>
    /// <param name="data">Its numbers.</param>
    /// <param name="state">Null for a later period.</param>
    /// <param name="breachCost">For each unit.</param>
    /// <param name="withCosts">False to find nothing but the least breach.</param>
    public void Append(PeriodModel period, StageData data, double[]? state, double breachCost, bool withCosts = true)
    {
        Structure structure = period.Structure;
        var block = new Block(period, data, new int[structure.Columns], program.Rows);
        Array.Fill(block.Columns, -1);
        foreach ((int i, int column) in structure.Incoming.Index())
        {
            block.Columns[column] = state is null
                ? blocks[^1].Columns[blocks[^1].Period.Structure.Outgoing[i]]
                : AddColumn(0, state[i], state[i]);
        }

        for (int column = 0; column < structure.Columns; column++)
        {
            if (block.Columns[column] < 0)
            {
                double cost = withCosts ? data.Cost[column] : 0;
                double square = withCosts ? data.Square[column] : 0;
                block.Columns[column] = period.DrawnPositions.ContainsKey(column)
                    ? AddColumn(0, !withCosts && data.Lower[column] == -Unlimited ? 0 : data.Lower[column], Unlimited)
                    : AddColumn(
                        cost,
                        period.Activities[column].Kind == ActivityKind.SellFixed ? 0 : data.Lower[column],
                        data.Upper[column],
                        square
                    );
            }
        }

        AddConstraints(block, breachCost);
        AddNeeds(block, breachCost);
        blocks.Add(block);
    }

    /// <summary>Charges for each unit by which some columns of the latest period add up to more or less than a target.</summary>
    public void Commit(IEnumerable<int> columns, double target, double cost)
    {
        foreach (int column in columns)
        {
            program.AddEntry(blocks[^1].Columns[column], 1);
        }

        program.AddEntry(AddColumn(cost, 0, Unlimited), 1);
        program.AddEntry(AddColumn(cost, 0, Unlimited), -1);
        program.EndRow(target, target);
    }

    /// <summary>Adds to the cost of a column of the latest period.</summary>
    public void Charge(int column, double cost) => program.Cost[blocks[^1].Columns[column]] += cost;

    /// <summary>Programs with the same key must have the same shape, and then share the work of analysing it.</summary>
    /// <exception cref="CannotSolveException">The profit has no limit.</exception>
    public void Solve(ConcurrentDictionary<int, Lazy<QuadraticSolver>> solvers, int key, CancellationToken cancellation)
    {
        var data = new StageData(new Structure(program.Columns, [.. program.RowStart], [.. program.EntryColumn], [], []));
        AsSpan(program.Cost).CopyTo(data.Cost);
        AsSpan(squares).CopyTo(data.Square);
        AsSpan(program.Lower).CopyTo(data.Lower);
        AsSpan(program.Upper).CopyTo(data.Upper);
        AsSpan(program.RowLower).CopyTo(data.RowLower);
        AsSpan(program.RowUpper).CopyTo(data.RowUpper);
        AsSpan(program.EntryValue).CopyTo(data.Coefficient);
        values = new double[program.Columns];
        duals = new double[program.Rows];
        QuadraticSolver solver = solvers
            .GetOrAdd(key, _ => new Lazy<QuadraticSolver>(() => new QuadraticSolver(data.Structure)))
            .Value;
        if (!solver.Solve(data, values, duals, cancellation))
        {
            throw new CannotSolveException(
                "The profit has no limit once the costs are known: on some path, making goods for their salvage value "
                    + "or sending them in a circle always pays. Give production or the lanes a capacity."
            );
        }
    }

    /// <summary>Solves a program of one period without costs, keeping its lots. Beginning nothing always does.</summary>
    public void SolveInLots(CancellationToken cancellation)
    {
        const int MostNodes = 500;
        Block block = blocks[0];
        Lot[] lots = Array.FindAll(block.Period.Structure.Lots, lot => lot.Rule.LimitsAmounts);
        double largest = values.Max() + lots.Sum(lot => lot.Rule.Least);
        Array.ForEach(lots, lot => program.AddLot([block.Columns[lot.Columns[0]]], lot.Rule, [10 * largest]));
        values = MipSolver.Solve(program, gap: 1e-3, MostNodes, cancellation).Values
            ?? throw new NumericalException("No decision was found that keeps the rules on quantities.");
        Array.ForEach(lots, lot =>
            values[block.Columns[lot.Columns[0]]] = lot.Rule.Nearest(values[block.Columns[lot.Columns[0]]])
        );
    }

    /// <summary>Periods are counted from the first of this program.</summary>
    public PeriodAction ActionIn(int period)
    {
        Block block = blocks[period];
        double[] levels = Array.ConvertAll(block.Columns, column => values[column]);
        var largest = new Dictionary<int, double>();
        foreach ((int column, Activity activity) in block.Period.Activities.Index())
        {
            double level = Math.Max(levels[column], block.Data.Lower[column]);
            largest[activity.Product] = Math.Max(largest.GetValueOrDefault(activity.Product), level);
        }

        bool IsBreached(Slack slack) =>
            slack.Breach is not null && values[slack.Column] > Rounding * largest.GetValueOrDefault(slack.Breach.Product);
        IEnumerable<Breach> breaches = block
            .Slacks.Where(IsBreached)
            .Select(slack => slack.Breach! with { Amount = values[slack.Column] });
        return new PeriodAction(levels, block.Data.CostOf(levels), [.. breaches]);
    }

    /// <summary>A copy of a period's numbers that asks for no more than the solution gave.</summary>
    public StageData Eased(int period)
    {
        Block block = blocks[period];
        StageData eased = block.Data.Copy();
        foreach (Slack slack in block.Slacks.Where(slack => values[slack.Column] > 0))
        {
            // Only a bound is eased by a hair more, since an equation has no slack to give.
            if (slack.Eases.Field == DataField.Lower)
            {
                eased[slack.Eases] = Math.Max(0, (eased[slack.Eases] * (1 - 1e-9)) - values[slack.Column]);
            }
            else
            {
                eased.RowLower[slack.Eases.Index] = eased.RowUpper[slack.Eases.Index] -= slack.Sign * values[slack.Column];
            }
        }

        return eased;
    }

    /// <summary>By incoming state: what a unit more of it would add to the cost from that period on.</summary>
    public double[] MarginalCosts(int period)
    {
        Block block = blocks[period];
        Structure structure = block.Period.Structure;
        double[] byColumn = new double[structure.Columns];
        for (int row = 0; row < structure.Rows; row++)
        {
            for (int entry = structure.RowStart[row]; entry < structure.RowStart[row + 1]; entry++)
            {
                byColumn[structure.EntryColumn[entry]] -= block.Data.Coefficient[entry] * duals[block.FirstRow + row];
            }
        }

        return Array.ConvertAll(structure.Incoming, column => byColumn[column]);
    }

    private void AddConstraints(Block block, double breachCost)
    {
        Structure structure = block.Period.Structure;
        foreach ((int row, PeriodConstraint constraint) in block.Period.Constraints.Index())
        {
            for (int entry = structure.RowStart[row]; entry < structure.RowStart[row + 1]; entry++)
            {
                program.AddEntry(block.Columns[structure.EntryColumn[entry]], block.Data.Coefficient[entry]);
            }

            if (
                constraint.Kind
                is ConstraintKind.Balance
                    or ConstraintKind.Delivery
                    or ConstraintKind.Demand
                    or ConstraintKind.MinStock
            )
            {
                // Demand that is dropped is already reported as unmet.
                Breach? breach = constraint.Kind switch
                {
                    ConstraintKind.Balance => new Breach(BreachKind.Surplus, constraint.Place, constraint.Product, 0),
                    ConstraintKind.Delivery => new Breach(BreachKind.Unsent, constraint.Place, constraint.Product, 0),
                    ConstraintKind.MinStock => new Breach(BreachKind.BelowMinimum, constraint.Place, constraint.Product, 0),
                    _ => null,
                };
                AddSlack(block, breachCost, new Slot(DataField.RowUpper, row), breach);
                if (block.Period.MayBeOverdrawn(row))
                {
                    AddSlack(
                        block,
                        2 * breachCost,
                        new Slot(DataField.RowUpper, row),
                        breach! with
                        {
                            Kind = BreachKind.Unsent,
                        },
                        sign: -1
                    );
                }
            }

            program.EndRow(block.Data.RowLower[row], block.Data.RowUpper[row]);
        }
    }

    private void AddNeeds(Block block, double breachCost)
    {
        var salesColumns = block.Period.Activities.Index().Where(column => column.Item.Kind == ActivityKind.SellFixed);
        foreach ((int column, Activity sales) in salesColumns)
        {
            program.AddEntry(block.Columns[column], 1);
            var unmet = new Breach(BreachKind.Unmet, sales.Place, sales.Product, 0);
            AddSlack(block, breachCost, new Slot(DataField.Lower, column), unmet);
            program.EndRow(block.Data.Lower[column], Unlimited);
        }
    }

    private void AddSlack(Block block, double cost, Slot eases, Breach? breach, int sign = 1)
    {
        block.Slacks.Add(new Slack(AddColumn(cost, 0, Unlimited), eases, breach, sign));
        program.AddEntry(block.Slacks[^1].Column, sign);
    }

    private int AddColumn(double cost, double lower, double upper, double square = 0)
    {
        squares.Add(square);
        return program.AddColumn(cost, lower, upper);
    }

    /// <summary>A period within the program. Its columns are by the period's own.</summary>
    private sealed record Block(PeriodModel Period, StageData Data, int[] Columns, int FirstRow)
    {
        public List<Slack> Slacks { get; } = [];
    }

    private sealed record Slack(int Column, Slot Eases, Breach? Breach, int Sign);
}
