using Stockroute.Model;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Solvers.Sparse;

namespace Stockroute.Methods.Echelons;

/// <summary>The expectation of every row of a case, with echelon cuts. Without any cuts it is the plan on means.</summary>
internal sealed class ExpectedFlowProgram
{
    private const double Tolerance = 1e-6;

    /// <summary>A limit this many times the usual flow is left out, which only relaxes the program.</summary>
    private const double Remote = 1e6;

    /// <summary>Several cuts hold the same sum, and one column for it keeps the factor sparse.</summary>
    private const int LongestInline = 3;

    private readonly FlowNetwork network;
    private readonly IReadOnlyList<CutGroup> cuts;
    private readonly SparseProgram program = new();
    private readonly Dictionary<SparseEntry[], int> sums = new(SameTerms.Comparer);

    /// <summary>By the network's row; -1 where it is left out.</summary>
    private readonly int[] rows;

    /// <summary>By cut. The row of its loss comes next.</summary>
    private readonly int[] supplyRows;

    private readonly int[] limitRows;

    private ExpectedFlowProgram(FlowNetwork network, IReadOnlyList<CutGroup> cuts, bool atLeastCosts, bool hasCapacities = true)
    {
        this.network = network;
        this.cuts = cuts;
        double MeanOf(double[] costs, int period) => Expectation.Of(network.Expectation.OfOutcomes[period], costs);
        program.Constant = network.BaseCosts.Select(MeanOf).Sum();
        foreach ((int index, Flow flow) in network.Flows.Index())
        {
            double size = network.Volumes[network.ActivityOf(index).Product];
            double upper = flow.Upper > Remote * size ? double.PositiveInfinity : flow.Upper;
            program.AddColumn(new SparseVariable(atLeastCosts ? flow.LeastCost : flow.Cost, upper, size, flow.Square));
        }

        SparseMatrix matrix = atLeastCosts ? network.LeastByRow : network.ByRow;
        rows =
        [
            .. Enumerable
                .Range(0, matrix.Lines)
                .Select(row => hasCapacities || !network.Constraints[row].IsCapacity ? AddRow(matrix, row) : -1),
        ];
        limitRows = Array.ConvertAll(network.Goals.Limits, AddLimit);
        supplyRows = [.. cuts.Select(AddCut)];
    }

    /// <summary>At mean costs. Null if it has no optimum, or is too large.</summary>
    public static ExpectedPlan? Plan(
        FlowNetwork network,
        IReadOnlyList<CutGroup> cuts,
        double mostMultiplications,
        Workers workers
    ) => new ExpectedFlowProgram(network, cuts, atLeastCosts: false).Solve(mostMultiplications, workers);

    /// <summary>At the least costs, for a bound where costs are random.</summary>
    public static ExpectedPlan? Relax(
        FlowNetwork network,
        IReadOnlyList<CutGroup> cuts,
        double mostMultiplications,
        Workers workers
    ) => new ExpectedFlowProgram(network, cuts, atLeastCosts: true).Solve(mostMultiplications, workers);

    /// <summary>The plan on means without the capacities that flows share.</summary>
    public static ExpectedPlan? Unlimited(FlowNetwork network, Workers workers) =>
        new ExpectedFlowProgram(network, [], atLeastCosts: false, hasCapacities: false).Solve(
            MeanPlan.MostMultiplications,
            workers
        );

    private ExpectedPlan? Solve(double mostMultiplications, Workers workers)
    {
        if (BarrierSolver.Solve(program, Tolerance, mostMultiplications, workers) is not SparseSolution solution)
        {
            return null;
        }

        double[] duals = solution.Duals;
        double bound = solution.Bound;
        var cutDuals = new List<CutDuals>();
        foreach ((CutGroup group, int row) in cuts.Zip(supplyRows))
        {
            // Any duals give a bound, so these give one for the case's own draws: only the loss functions' terms change.
            bound -= group.Loss.LeastCost(duals[row], duals[row + 1]);
            bound += group.Cuts.Sum(cut => cut.Window.SampledLossAfter(cut.Period).LeastCost(duals[row], duals[row + 1]));
            bool isAlone = group.Cuts.Length == 1;
            cutDuals.AddRange(group.Cuts.Select(cut => new CutDuals(cut, duals[row], duals[row + 1], isAlone)));
        }

        double[] rowDuals = Array.ConvertAll(rows, row => row < 0 ? 0 : duals[row]);
        return new ExpectedPlan(network, solution.Values[..network.Flows.Length], rowDuals, [.. cutDuals], bound, solution.Work)
        {
            LimitCosts = Array.ConvertAll(limitRows, row => Math.Max(0, -duals[row])),
        };
    }

    private double SizeOf(IEnumerable<SparseEntry> terms) =>
        terms.Sum(term => Math.Abs(term.Weight) * program.Variables[term.Index].Size);

    private int AddSlack(double size) => program.AddColumn(new SparseVariable(0, double.PositiveInfinity, size));

    private int AddRow(SparseMatrix matrix, int row)
    {
        PeriodConstraint constraint = network.Constraints[row];
        double target = network.MeanRightSides[row];
        var terms = new List<SparseEntry>(matrix.LengthOf(row) + 1);
        for (int entry = matrix.Start[row]; entry < matrix.Start[row + 1]; entry++)
        {
            if (matrix.Value[entry] != 0)
            {
                terms.Add(new SparseEntry(matrix.Index[entry], matrix.Value[entry]));
            }
        }

        bool isIdleCapacity = constraint.IsCapacity && (terms.Count == 0 || target > Remote * SizeOf(terms));
        if (constraint.Kind == ConstraintKind.Carry || isIdleCapacity)
        {
            return -1;
        }

        if (constraint.IsCapacity)
        {
            terms.Add(new SparseEntry(AddSlack(Math.Max(target, SizeOf(terms))), 1));
        }

        return program.AddRow(terms, target);
    }

    private int AddLimit(MeanLimit limit)
    {
        List<SparseEntry> terms = [.. network.FlowsIn(limit).Select(flow => new SparseEntry(flow, 1))];
        double size = terms.Count > 0 ? SizeOf(terms) / terms.Count : 1;
        terms.Add(new SparseEntry(AddSlack(size), 1));
        terms.Add(new SparseEntry(program.AddColumn(new SparseVariable(limit.ExcessCost, double.PositiveInfinity, size)), -1));
        return program.AddRow(terms, limit.Most);
    }

    /// <summary>The supply runs along the loss function's pieces, so a cut is two rows however many tangents it has.</summary>
    private int AddCut(CutGroup cut)
    {
        (double[] risks, double[] corners, double mean, double deviation) = cut.Loss;
        List<SparseEntry> supply = [.. cut.Supply];
        List<SparseEntry> loss =
        [
            .. cut.Recourse.SelectMany(sum => sum.Length <= LongestInline ? sum : [new SparseEntry(ColumnFor(sum), 1)]),
        ];
        int shortage = AddSlack(deviation);
        supply.Add(new SparseEntry(shortage, 1));
        loss.Add(new SparseEntry(shortage, -1));
        double level = corners[0];
        for (int corner = 1; corner < corners.Length; corner++)
        {
            if (corners[corner] - level > 1e-9 * deviation)
            {
                int piece = program.AddColumn(new SparseVariable(0, corners[corner] - level, deviation));
                supply.Add(new SparseEntry(piece, -1));
                loss.Add(new SparseEntry(piece, risks[corner]));
                level = corners[corner];
            }
        }

        supply.Add(new SparseEntry(AddSlack(Math.Max(deviation, SizeOf(cut.Supply))), -1));
        loss.Add(new SparseEntry(AddSlack(deviation), -1));
        int row = program.AddRow(supply, corners[0]);
        program.AddRow(loss, mean - corners[0]);
        return row;
    }

    private int ColumnFor(SparseEntry[] sum)
    {
        if (!sums.TryGetValue(sum, out int column))
        {
            sums[sum] = column = AddSlack(SizeOf(sum));
            program.AddRow([.. sum, new SparseEntry(column, -1)], 0);
        }

        return column;
    }
}
