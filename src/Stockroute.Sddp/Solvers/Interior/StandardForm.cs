using System.Numerics;
using System.Runtime.CompilerServices;
using Stockroute.Sddp.Problems;

namespace Stockroute.Sddp.Solvers.Interior;

/// <summary>
/// What presolve leaves, as: minimise sum(Cost x + Curvature x^2 / 2) subject to A x = Target and 0 &lt;= x &lt;= Width.
/// Each column is measured from its point nearest to 0, so that a far bound costs no digits; one that can have either
/// sign becomes two. Slacks follow, then empty columns that fill the last vector. Dropped rows stay, as rows of zeros.
/// </summary>
internal sealed unsafe class StandardForm
{
    private LayeredMatrix matrix;
    private double* sign;

    public ref readonly LayeredMatrix Matrix => ref matrix;

    public int Rows => matrix.Rows;

    public int Columns => matrix.Columns;

    /// <summary>The columns that stand for the caller's.</summary>
    public int Structurals { get; private set; }

    public int* Source { get; private set; }

    public double* Cost { get; private set; }

    public double* Curvature { get; private set; }

    public double* Width { get; private set; }

    public double* Target { get; private set; }

    /// <summary>The size of each row where x is 0: its limit and its terms.</summary>
    public double* RowSize { get; private set; }

    /// <summary>The caller's objective where x is 0.</summary>
    public double Offset { get; private set; }

    /// <summary>Sets the values to the point where x is 0. Returns false if a column in no row is unbounded.</summary>
    public bool Build(
        StageData data,
        Presolve presolve,
        ColumnPattern columns,
        FactorPattern factor,
        Span<double> values,
        Arena arena
    )
    {
        int parts = CountParts(presolve, values.Length);
        int mostSlacks = factor.Rows + Vector<double>.Count;
        int most = parts + mostSlacks;
        Source = arena.Integers(most);
        sign = arena.Doubles(most);
        Cost = arena.Doubles(most);
        Curvature = arena.Doubles(most);
        Width = arena.Doubles(most);
        Target = arena.Zeros(factor.Rows);
        RowSize = arena.Zeros(factor.Rows);
        matrix = new LayeredMatrix { Rows = factor.Rows };
        if (!AddStructurals(data, presolve, columns, values))
        {
            return false;
        }

        Structurals = Columns;
        matrix.Layers = Columns == 0 ? 1 : columns.LengthOf(Source[0]);
        int entries = ((parts > values.Length ? 2 : 1) * data.Structure.Entries) + mostSlacks;
        matrix.LayerStart = arena.Integers(matrix.Layers + 1);
        matrix.Row = arena.Integers(entries);
        matrix.Value = arena.Doubles(entries);
        AddRows(data, presolve, factor.PositionOf, values);
        while (Columns % Vector<double>.Count != 0)
        {
            AddSlack(position: 0, coefficient: 0, width: 1);
        }

        FillLayers(data, presolve, columns, factor.PositionOf);
        return true;
    }

    /// <summary>Moves the values from where <see cref="Build"/> left them to the point x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Restore(double* x, Presolve presolve, Span<double> values)
    {
        for (int j = 0; j < Structurals; j++)
        {
            int column = Source[j];
            double lower = presolve.Lower[column];
            double upper = presolve.Upper[column];
            double value = values[column] + (sign[j] * x[j]);
            if (x[j] == upper - lower)
            {
                value = sign[j] > 0 ? upper : lower;
            }

            values[column] = double.MinNative(double.MaxNative(value, lower), upper);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int CountParts(Presolve presolve, int columns)
    {
        int parts = columns;
        for (int column = 0; column < columns; column++)
        {
            parts += presolve.Lower[column] < 0 && presolve.Upper[column] > 0 ? 1 : 0;
        }

        return parts;
    }

    private static double BestAlone(double cost, double square, double lower, double upper)
    {
        double best = cost == 0 ? 0 : -cost / (2 * Math.Abs(square));
        return Math.Clamp(best, lower, upper);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool AddStructurals(StageData data, Presolve presolve, ColumnPattern columns, Span<double> values)
    {
        ReadOnlySpan<double> cost = data.Cost;
        ReadOnlySpan<double> square = data.Square;
        ReadOnlySpan<double> coefficient = data.Coefficient;
        double offset = data.Constant;
        foreach (int column in columns.Order)
        {
            double lower = presolve.Lower[column];
            double upper = presolve.Upper[column];
            double origin = double.MinNative(double.MaxNative(0, lower), upper);
            int place = columns.Start[column];
            int end = lower < upper ? columns.Start[column + 1] : place;
            while (place < end && (presolve.State[columns.Row[place]] != RowState.Live || coefficient[columns.Entry[place]] == 0))
            {
                place++;
            }

            if (place < end)
            {
                double slope = cost[column] + (2 * square[column] * origin);
                if (upper > origin)
                {
                    Add(column, 1, slope, 2 * square[column], upper - origin);
                }

                if (lower < origin)
                {
                    Add(column, -1, -slope, 2 * square[column], origin - lower);
                }
            }
            else if (lower < upper)
            {
                origin = BestAlone(cost[column], square[column], lower, upper);
                if (!double.IsFinite(origin))
                {
                    return false;
                }
            }

            values[column] = origin;
            offset += origin * (cost[column] + (square[column] * origin));
        }

        Offset = offset;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRows(StageData data, Presolve presolve, int[] positionOf, ReadOnlySpan<double> origin)
    {
        int[] rowStart = data.Structure.RowStart;
        int[] entryColumn = data.Structure.EntryColumn;
        ReadOnlySpan<double> coefficient = data.Coefficient;
        ReadOnlySpan<double> rowLower = data.RowLower;
        ReadOnlySpan<double> rowUpper = data.RowUpper;
        for (int row = 0; row < rowLower.Length; row++)
        {
            if (presolve.State[row] != RowState.Live)
            {
                continue;
            }

            bool isFromUpper = Math.Abs(rowUpper[row]) <= Math.Abs(rowLower[row]);
            double target = isFromUpper ? rowUpper[row] : rowLower[row];
            double size = Math.Abs(target);
            for (int entry = rowStart[row]; entry < rowStart[row + 1]; entry++)
            {
                double term = coefficient[entry] * origin[entryColumn[entry]];
                target -= term;
                size += Math.Abs(term);
            }

            Target[positionOf[row]] = target;
            RowSize[positionOf[row]] = size;
            if (rowLower[row] < rowUpper[row])
            {
                AddSlack(positionOf[row], isFromUpper ? 1 : -1, rowUpper[row] - rowLower[row]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillLayers(StageData data, Presolve presolve, ColumnPattern columns, int[] positionOf)
    {
        ReadOnlySpan<double> coefficient = data.Coefficient;
        matrix.LayerStart[0] = 0;
        for (int layer = 0; layer < matrix.Layers; layer++)
        {
            int next = matrix.LayerStart[layer];
            for (int j = 0; j < Structurals && columns.LengthOf(Source[j]) > layer; j++)
            {
                int place = columns.Start[Source[j]] + layer;
                int row = columns.Row[place];
                matrix.Row[next] = positionOf[row];
                matrix.Value[next++] = presolve.State[row] == RowState.Live ? sign[j] * coefficient[columns.Entry[place]] : 0;
            }

            matrix.LayerStart[layer + 1] = layer == 0 ? Columns : next;
        }
    }

    private void AddSlack(int position, double coefficient, double width)
    {
        matrix.Row[Columns] = position;
        matrix.Value[Columns] = coefficient;
        Add(-1, 1, 0, 0, width);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int source, double direction, double cost, double curvature, double width)
    {
        int j = matrix.Columns++;
        Source[j] = source;
        sign[j] = direction;
        Cost[j] = cost;
        Curvature[j] = curvature;
        Width[j] = width;
    }
}
