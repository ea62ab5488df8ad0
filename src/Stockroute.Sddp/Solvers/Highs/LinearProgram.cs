using Stockroute.Sddp.Problems;

namespace Stockroute.Sddp.Solvers.Highs;

/// <summary>
/// Minimise Cost.x subject to RowLower &lt;= Ax &lt;= RowUpper and Lower &lt;= x &lt;= Upper. A is held by rows.
/// </summary>
internal sealed class LinearProgram
{
    public List<double> Cost { get; private init; } = [];

    public List<double> Lower { get; private init; } = [];

    public List<double> Upper { get; private init; } = [];

    public List<double> RowLower { get; private init; } = [];

    public List<double> RowUpper { get; private init; } = [];

    /// <summary>Row i has the entries from RowStart[i] up to RowStart[i + 1].</summary>
    public List<int> RowStart { get; private init; } = [0];

    public List<int> EntryColumn { get; private init; } = [];

    public List<double> EntryValue { get; private init; } = [];

    /// <summary>The columns that must be whole. Only <see cref="MipSolver"/> heeds them.</summary>
    public List<int> Integers { get; } = [];

    public int Columns => Cost.Count;

    public int Rows => RowLower.Count;

    public int AddColumn(double cost, double lower, double upper)
    {
        Cost.Add(cost);
        Lower.Add(lower);
        Upper.Add(upper);
        return Columns - 1;
    }

    /// <summary>Adds an entry to the row that the next <see cref="EndRow"/> closes.</summary>
    public void AddEntry(int column, double value)
    {
        EntryColumn.Add(column);
        EntryValue.Add(value);
    }

    public int EndRow(double lower, double upper)
    {
        RowLower.Add(lower);
        RowUpper.Add(upper);
        RowStart.Add(EntryColumn.Count);
        return Rows - 1;
    }

    /// <summary>
    /// Makes some columns keep a rule, given limits that no good solution passes. Returns the column that is 1 if any of them is
    /// above 0, which costs nothing yet; or -1 if the rule needs none.
    /// </summary>
    public int AddLot(int[] columns, LotRule rule, double[] ceilings)
    {
        if (rule.Multiple > 0)
        {
            Integers.Add(AddColumn(0, 0, Math.Ceiling(ceilings[0] / rule.Multiple)));
            Tie(columns[0], Integers[^1], rule.Multiple, 0, 0);
        }

        if (rule.SetupCost == 0 && rule.Least <= rule.Multiple)
        {
            return -1;
        }

        int isBegun = AddColumn(0, 0, 1);
        Integers.Add(isBegun);
        foreach ((int column, double ceiling) in columns.Zip(ceilings))
        {
            Tie(column, isBegun, Math.Min(ceiling, Upper[column]), double.NegativeInfinity, 0);
        }

        if (rule.Least > 0)
        {
            Tie(columns[0], isBegun, rule.Least, 0, double.PositiveInfinity);
        }

        return isBegun;

        void Tie(int column, int integer, double factor, double lower, double upper)
        {
            AddEntry(column, 1);
            AddEntry(integer, -factor);
            EndRow(lower, upper);
        }
    }

    public LinearProgram Copy() =>
        new()
        {
            Cost = [.. Cost],
            Lower = [.. Lower],
            Upper = [.. Upper],
            RowLower = [.. RowLower],
            RowUpper = [.. RowUpper],
            RowStart = [.. RowStart],
            EntryColumn = [.. EntryColumn],
            EntryValue = [.. EntryValue],
        };

    /// <summary>
    /// The program that minimises the rows' total violation. Row i gains the columns Columns + 2i (short of its lower
    /// limit) and Columns + 2i + 1 (over its upper limit).
    /// </summary>
    public LinearProgram Elastic()
    {
        var elastic = new LinearProgram();
        for (int column = 0; column < Columns; column++)
        {
            elastic.AddColumn(0, Lower[column], Upper[column]);
        }

        for (int row = 0; row < Rows; row++)
        {
            for (int entry = RowStart[row]; entry < RowStart[row + 1]; entry++)
            {
                elastic.AddEntry(EntryColumn[entry], EntryValue[entry]);
            }

            elastic.AddEntry(elastic.AddColumn(1, 0, double.PositiveInfinity), 1);
            elastic.AddEntry(elastic.AddColumn(1, 0, double.PositiveInfinity), -1);
            elastic.EndRow(RowLower[row], RowUpper[row]);
        }

        return elastic;
    }

    /// <summary>The program over the directions in which this one is endless: every finite limit becomes 0.</summary>
    public LinearProgram Recession()
    {
        LinearProgram cone = Copy();
        foreach (List<double> limits in new[] { cone.Lower, cone.Upper, cone.RowLower, cone.RowUpper })
        {
            for (int i = 0; i < limits.Count; i++)
            {
                limits[i] = double.IsFinite(limits[i]) ? 0 : limits[i];
            }
        }

        return cone;
    }

    public void Fix(int column, double value)
    {
        Lower[column] = value;
        Upper[column] = value;
    }

    public void ClampToUnit(int column)
    {
        Lower[column] = Math.Max(Lower[column], -1);
        Upper[column] = Math.Min(Upper[column], 1);
    }
}
