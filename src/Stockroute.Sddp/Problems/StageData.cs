namespace Stockroute.Sddp.Problems;

internal enum DataField
{
    Cost,
    Square,
    Lower,
    Upper,
    RowLower,
    RowUpper,
    Coefficient,
    Constant,
}

/// <summary>One number of a stage problem: a field, and the column, row or entry that it belongs to.</summary>
internal readonly record struct Slot(DataField Field, int Index);

/// <summary>
/// The numbers of a stage problem in one outcome: minimise Constant + sum(Cost x + Square x^2) subject to
/// RowLower &lt;= Ax &lt;= RowUpper and Lower &lt;= x &lt;= Upper. They lie in one array, so that any can be random.
/// </summary>
internal sealed class StageData
{
    private readonly int[] starts;

    public StageData(Structure structure)
    {
        Structure = structure;
        int columns = structure.Columns;
        int[] lengths = [columns, columns, columns, columns, structure.Rows, structure.Rows, structure.Entries, 1];
        starts = new int[lengths.Length + 1];
        for (int field = 0; field < lengths.Length; field++)
        {
            starts[field + 1] = starts[field] + lengths[field];
        }

        All = new double[starts[^1]];
    }

    public Structure Structure { get; }

    public double[] All { get; }

    public Span<double> Cost => Of(DataField.Cost);

    public Span<double> Square => Of(DataField.Square);

    public Span<double> Lower => Of(DataField.Lower);

    public Span<double> Upper => Of(DataField.Upper);

    public Span<double> RowLower => Of(DataField.RowLower);

    public Span<double> RowUpper => Of(DataField.RowUpper);

    public Span<double> Coefficient => Of(DataField.Coefficient);

    public ref double Constant => ref All[^1];

    public ref double this[Slot slot] => ref All[starts[(int)slot.Field] + slot.Index];

    public Slot SlotAt(int position)
    {
        int field = 0;
        while (position >= starts[field + 1])
        {
            field++;
        }

        return new Slot((DataField)field, position - starts[field]);
    }

    public StageData Copy()
    {
        var copy = new StageData(Structure);
        All.CopyTo(copy.All, 0);
        return copy;
    }

    /// <summary>Whether all numbers but the constant are the same, up to rounding.</summary>
    public bool Matches(StageData other) => Agree(All.AsSpan(..^1), other.All.AsSpan(..^1), 1e-13);

    /// <summary>Overwrites the first columns, rows and entries, and the constant, of data that may have more of each.</summary>
    public void CopyInto(StageData wider)
    {
        foreach (DataField field in Enum.GetValues<DataField>())
        {
            Of(field).CopyTo(wider.Of(field));
        }
    }

    public static bool Agree(ReadOnlySpan<double> first, ReadOnlySpan<double> second, double tolerance)
    {
        for (int i = 0; i < first.Length; i++)
        {
            double allowed = tolerance * Math.Min(Math.Abs(first[i]), Math.Abs(second[i]));
            if (first[i] != second[i] && !(Math.Abs(first[i] - second[i]) <= allowed))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The true cost of a decision, with its set-ups, and the squares themselves and not their tangents.</summary>
    public double CostOf(ReadOnlySpan<double> decision)
    {
        ReadOnlySpan<double> cost = Cost;
        ReadOnlySpan<double> square = Square;
        double total = Constant;
        for (int column = 0; column < cost.Length; column++)
        {
            total += decision[column] * (cost[column] + (square[column] * decision[column]));
        }

        foreach (Lot lot in Structure.Lots)
        {
            total += lot.IsBegun(decision) ? lot.Rule.SetupCost : 0;
        }

        return total;
    }

    /// <summary>The largest share of its own size, or of a unit, by which a decision misses a row or a bound.</summary>
    public double Violation(ReadOnlySpan<double> decision)
    {
        double unit = 0;
        foreach (double level in decision)
        {
            unit = Math.Max(unit, 1e-4 * Math.Abs(level));
        }

        double worst = 0;
        for (int column = 0; column < Structure.Columns; column++)
        {
            double miss = Math.Max(Lower[column] - decision[column], decision[column] - Upper[column]);
            worst = miss > 0 ? Math.Max(worst, miss / (unit + Math.Abs(decision[column]) + miss)) : worst;
        }

        for (int row = 0; row < Structure.Rows; row++)
        {
            double sum = 0;
            double size = unit;
            for (int entry = Structure.RowStart[row]; entry < Structure.RowStart[row + 1]; entry++)
            {
                sum += Coefficient[entry] * decision[Structure.EntryColumn[entry]];
                size += Math.Abs(Coefficient[entry] * decision[Structure.EntryColumn[entry]]);
            }

            double miss = Math.Max(RowLower[row] - sum, sum - RowUpper[row]);
            worst = miss > 0 ? Math.Max(worst, miss / (size + miss)) : worst;
        }

        foreach (Lot lot in Structure.Lots)
        {
            worst = lot.Rule.Allows(decision[lot.Columns[0]]) ? worst : 1;
        }

        return worst;
    }

    private Span<double> Of(DataField field) => All.AsSpan(starts[(int)field], starts[(int)field + 1] - starts[(int)field]);
}
