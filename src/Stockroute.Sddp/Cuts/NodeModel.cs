using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Solvers.Highs;

namespace Stockroute.Sddp.Cuts;

/// <summary>
/// A node's subproblem as an LP, with all that is known so far of the cost to go. It never changes, so any thread can
/// solve it and get the same answer.
/// </summary>
internal sealed class NodeModel
{
    private readonly LinearProgram program = new();

    /// <summary>
    /// Of the <paramref name="pool"/>, only the <paramref name="working"/> cuts start as rows; the others join when violated.
    /// </summary>
    public NodeModel(
        Subproblem subproblem,
        PenaltyCap cap,
        Tangents[] tangents,
        Cut[] pool,
        Cut[] working,
        WarmStart? start,
        bool isLast
    )
    {
        Subproblem = subproblem;
        Cap = cap;
        Pool = pool;
        Working = working;
        Start = start;
        IsLast = isLast;
        StageData data = subproblem.Template;
        Structure structure = data.Structure;
        for (int column = 0; column < structure.Columns; column++)
        {
            program.AddColumn(cap.CostOf(subproblem, data, column), data.Lower[column], data.Upper[column]);
        }

        program.AddColumn(1, isLast ? 0 : double.NegativeInfinity, isLast ? 0 : double.PositiveInfinity);
        for (int row = 0; row < structure.Rows; row++)
        {
            for (int entry = structure.RowStart[row]; entry < structure.RowStart[row + 1]; entry++)
            {
                program.AddEntry(structure.EntryColumn[entry], data.Coefficient[entry]);
            }

            program.EndRow(data.RowLower[row], data.RowUpper[row]);
        }

        Squares = Array.ConvertAll(tangents, square => Segments.AddTo(program, square));
        FirstCutRow = program.Rows;
        Array.ForEach(working, cut => AddRow(program, cut));
    }

    public Subproblem Subproblem { get; }

    public Structure Structure => Subproblem.Structure;

    public PenaltyCap Cap { get; }

    public Cut[] Pool { get; }

    /// <summary>Of each cut in the pool.</summary>
    public Dictionary<Cut, int> Positions => field ??= Pool.Index().ToDictionary(cut => cut.Item, cut => cut.Index);

    public bool IsLast { get; }

    /// <summary>How many of the pool's first cuts are initial cuts.</summary>
    public int InitialCuts { get; init; }

    public Cut[] Working { get; }

    public WarmStart? Start { get; }

    public Segments[] Squares { get; }

    public int CostToGoColumn => Structure.Columns;

    public int FirstCutRow { get; }

    public LinearProgram NewProgram() => program.Copy();

    /// <summary>Writes an outcome's random numbers into a copy of the program, and returns the objective's constant.</summary>
    public double Write(StageData data, LinearProgram target)
    {
        foreach (Slot slot in Subproblem.Random)
        {
            List<double>? numbers = slot.Field switch
            {
                DataField.Cost => target.Cost,
                DataField.Lower => target.Lower,
                DataField.Upper => target.Upper,
                DataField.RowLower => target.RowLower,
                DataField.RowUpper => target.RowUpper,
                DataField.Coefficient => target.EntryValue,
                _ => null,
            };
            if (numbers is not null)
            {
                numbers[slot.Index] = slot.Field == DataField.Cost ? Cap.CostOf(Subproblem, data, slot.Index) : data[slot];
            }
        }

        double constant = data.Constant;
        foreach (Segments square in Squares)
        {
            constant += square.SetCosts(target, data.Square[square.Column]);
        }

        return constant;
    }

    public void AddRow(LinearProgram target, Cut cut)
    {
        double[] slope = cut.Plane.Slope;
        for (int state = 0; state < slope.Length; state++)
        {
            if (slope[state] != 0)
            {
                target.AddEntry(Structure.Outgoing[state], -slope[state]);
            }
        }

        if (cut is OptimalityCut)
        {
            target.AddEntry(CostToGoColumn, 1);
        }

        target.EndRow(cut.Plane.Intercept, double.PositiveInfinity);
    }

    public void LoadBasis(LpSolver solver)
    {
        if (Start is null)
        {
            return;
        }

        var columns = new BasisStatus[program.Columns];
        var rows = new BasisStatus[program.Rows];
        Start.Columns.CopyTo(columns, 0);
        Start.Rows.CopyTo(rows, 0);
        for (int i = 0; i < Squares.Length; i++)
        {
            Squares[i].SetStatuses(columns, Start.Squares[i].Value, Start.Squares[i].HasBasicSegment);
        }

        for (int i = 0; i < Working.Length; i++)
        {
            rows[FirstCutRow + i] = Array.IndexOf(Start.Binding, Working[i]) >= 0 ? BasisStatus.AtLower : BasisStatus.Basic;
        }

        solver.StartFrom(columns, rows);
    }

    /// <summary>The optimality cut that is highest at a state; null at the last stage.</summary>
    public OptimalityCut? HighestCut(double[] state)
    {
        OptimalityCut? highest = null;
        double height = double.NegativeInfinity;
        foreach (Cut cut in Pool)
        {
            if (cut is OptimalityCut candidate && cut.Plane.At(state) is double value && value >= height)
            {
                highest = candidate;
                height = value;
            }
        }

        return highest;
    }
}
