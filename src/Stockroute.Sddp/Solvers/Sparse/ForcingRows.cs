namespace Stockroute.Sddp.Solvers.Sparse;

/// <summary>
/// Takes out the rows that can be met in only one way. They leave a program no interior, and its duals no limit.
/// </summary>
internal sealed class ForcingRows
{
    private const double Rounding = 1e-11;

    private readonly SparseProgram program;
    private readonly SparseMatrix rows;
    private readonly SparseMatrix columns;

    /// <summary>By column: the row that fixed it, or -1.</summary>
    private readonly int[] fixedBy;
    private readonly double[] values;

    /// <summary>By row: 1 if it is met only at its least, -1 if only at its most, and otherwise 0.</summary>
    private readonly int[] side;
    private readonly List<int> forced = [];

    public ForcingRows(SparseProgram program)
    {
        this.program = program;
        rows = program.ByRows();
        columns = rows.Transpose(program.Variables.Count);
        fixedBy = new int[columns.Lines];
        values = new double[columns.Lines];
        side = new int[rows.Lines];
        Array.Fill(fixedBy, -1);
    }

    /// <summary>Null if a row cannot be met at all.</summary>
    public SparseProgram? Reduce()
    {
        var waiting = new Queue<int>(Enumerable.Range(0, rows.Lines));
        bool[] isChecked = new bool[rows.Lines];
        while (waiting.TryDequeue(out int row))
        {
            isChecked[row] = true;
            if (SideOf(row) is not int found)
            {
                return null;
            }

            side[row] = found;
            foreach (int other in found == 0 ? [] : Force(row))
            {
                if (isChecked[other] && side[other] == 0)
                {
                    isChecked[other] = false;
                    waiting.Enqueue(other);
                }
            }
        }

        return forced.Count == 0 ? program : Remainder();
    }

    /// <summary>A forcing row gets the dual nearest to its other side at which its columns would stay where they are.</summary>
    public SparseSolution Restore(SparseSolution reduced)
    {
        for (int column = 0, next = 0; column < values.Length; column++)
        {
            values[column] = fixedBy[column] < 0 ? reduced.Values[next++] : values[column];
        }

        double[] duals = new double[rows.Lines];
        for (int row = 0, next = 0; row < duals.Length; row++)
        {
            duals[row] = side[row] == 0 ? reduced.Duals[next++] : 0;
        }

        foreach (int row in Enumerable.Reverse(forced))
        {
            double least = double.PositiveInfinity;
            for (int entry = rows.Start[row]; entry < rows.Start[row + 1]; entry++)
            {
                int column = rows.Index[entry];
                SparseVariable variable = program.Variables[column];
                double slope = variable.Cost + (2 * variable.Square * values[column]) - columns.Dot(column, duals);
                least = fixedBy[column] == row ? Math.Min(least, side[row] * slope / rows.Value[entry]) : least;
            }

            duals[row] = double.IsFinite(least) ? side[row] * least : 0;
        }

        return reduced with
        {
            Values = values,
            Duals = duals,
        };
    }

    private int? SideOf(int row)
    {
        double target = program.Targets[row];
        double size = Math.Abs(target);
        double least = 0;
        double most = 0;
        for (int entry = rows.Start[row]; entry < rows.Start[row + 1]; entry++)
        {
            int column = rows.Index[entry];
            SparseVariable variable = program.Variables[column];
            double low = rows.Value[entry] * values[column];
            double high = fixedBy[column] < 0 ? rows.Value[entry] * variable.Upper : low;
            least += Math.Min(low, high);
            most += Math.Max(low, high);
            size += Math.Abs(low) + (Math.Abs(rows.Value[entry]) * Math.Min(variable.Upper, variable.Size));
        }

        double room = Math.Min(target - least, most - target);
        return room < -1e3 * Rounding * size ? null
            : room > Rounding * size ? 0
            : target - least <= most - target ? 1
            : -1;
    }

    /// <summary>Returns the rows that the newly fixed columns stand in.</summary>
    private List<int> Force(int row)
    {
        var touched = new List<int>();
        forced.Add(row);
        for (int entry = rows.Start[row]; entry < rows.Start[row + 1]; entry++)
        {
            int column = rows.Index[entry];
            if (fixedBy[column] < 0)
            {
                fixedBy[column] = row;
                values[column] = side[row] * rows.Value[entry] > 0 ? 0 : program.Variables[column].Upper;
                touched.AddRange(columns.IndicesOf(column));
            }
        }

        return touched;
    }

    private SparseProgram Remainder()
    {
        var rest = new SparseProgram { Constant = program.Constant };
        int[] kept = new int[values.Length];
        foreach ((int column, SparseVariable variable) in program.Variables.Index())
        {
            kept[column] = fixedBy[column] < 0 ? rest.AddColumn(variable) : -1;
            rest.Constant += values[column] * (variable.Cost + (variable.Square * values[column]));
        }

        var terms = new List<SparseEntry>();
        foreach (int row in Enumerable.Range(0, rows.Lines).Where(row => side[row] == 0))
        {
            terms.Clear();
            for (int entry = rows.Start[row]; entry < rows.Start[row + 1]; entry++)
            {
                if (kept[rows.Index[entry]] >= 0)
                {
                    terms.Add(new SparseEntry(kept[rows.Index[entry]], rows.Value[entry]));
                }
            }

            rest.AddRow(terms, program.Targets[row] - rows.Dot(row, values));
        }

        return rest;
    }
}
