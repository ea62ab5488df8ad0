using System.Runtime.CompilerServices;
using Stockroute.Sddp.Problems;

namespace Stockroute.Sddp.Solvers.Interior;

internal enum RowState
{
    Unchecked,
    Live,
    Redundant,
    ForcedToLower,
    ForcedToUpper,
}

/// <summary>
/// Drops the rows that cannot bind, and fixes the columns of rows that can be met in only one way. Those leave a
/// problem no interior, and would send its duals to infinity.
/// </summary>
internal sealed unsafe class Presolve
{
    /// <summary>The share of a row's size by which a point may miss it.</summary>
    public const double RowTolerance = 1e-9;

    private const double Rounding = 1e-13;

    private ColumnPattern columns = null!;
    private int* forcingRows;
    private int* fixedBy;
    private int forcings;

    public double* Lower { get; private set; }

    public double* Upper { get; private set; }

    public RowState* State { get; private set; }

    /// <summary>Returns false if the bounds alone prove the problem infeasible.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Run(StageData data, ColumnPattern pattern, Arena arena)
    {
        int rows = data.Structure.Rows;
        ReadOnlySpan<double> lower = data.Lower;
        ReadOnlySpan<double> upper = data.Upper;
        columns = pattern;
        Lower = arena.Doubles(lower.Length);
        Upper = arena.Doubles(lower.Length);
        fixedBy = arena.Integers(lower.Length);
        State = (RowState*)arena.Integers(rows);
        forcingRows = arena.Integers(rows);
        forcings = 0;
        new Span<int>(State, rows).Clear();
        for (int column = 0; column < lower.Length; column++)
        {
            Lower[column] = lower[column];
            Upper[column] = upper[column];
            fixedBy[column] = -1;
            if (!IsRange(lower[column], upper[column]))
            {
                return false;
            }
        }

        int before;
        do
        {
            before = forcings;
            if (!Sweep(data))
            {
                return false;
            }
        } while (forcings > before);
        return true;
    }

    /// <summary>
    /// Gives each forcing row the dual nearest to its other side at which its columns would stay where they are.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetForcingRowDuals(StageData data, Span<double> rowDuals)
    {
        Structure structure = data.Structure;
        ReadOnlySpan<double> coefficient = data.Coefficient;
        for (int i = forcings - 1; i >= 0; i--)
        {
            int row = forcingRows[i];
            double side = State[row] == RowState.ForcedToUpper ? 1 : -1;
            double least = data.RowLower[row] == data.RowUpper[row] ? double.PositiveInfinity : 0;
            for (int entry = structure.RowStart[row]; entry < structure.RowStart[row + 1]; entry++)
            {
                int column = structure.EntryColumn[entry];
                if (fixedBy[column] != row)
                {
                    continue;
                }

                double reducedCost = data.Cost[column] + (2 * data.Square[column] * Lower[column]);
                for (int place = columns.Start[column]; place < columns.Start[column + 1]; place++)
                {
                    reducedCost -= coefficient[columns.Entry[place]] * rowDuals[columns.Row[place]];
                }

                least = Math.Min(least, side * reducedCost / coefficient[entry]);
            }

            rowDuals[row] = double.IsFinite(least) ? side * least : 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsRange(double lower, double upper) =>
        lower <= upper && lower < double.PositiveInfinity && upper > double.NegativeInfinity;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Sweep(StageData data)
    {
        int[] rowStart = data.Structure.RowStart;
        int[] entryColumn = data.Structure.EntryColumn;
        ReadOnlySpan<double> coefficient = data.Coefficient;
        ReadOnlySpan<double> rowLower = data.RowLower;
        ReadOnlySpan<double> rowUpper = data.RowUpper;
        for (int row = 0; row < rowLower.Length; row++)
        {
            if (State[row] != RowState.Unchecked)
            {
                continue;
            }

            double least = 0;
            double most = 0;
            double leastSize = 0;
            double mostSize = 0;
            for (int entry = rowStart[row]; entry < rowStart[row + 1]; entry++)
            {
                double a = coefficient[entry];
                if (a != 0)
                {
                    double atLower = a * Lower[entryColumn[entry]];
                    double atUpper = a * Upper[entryColumn[entry]];
                    double low = double.MinNative(atLower, atUpper);
                    double high = double.MaxNative(atLower, atUpper);
                    least += low;
                    most += high;
                    leastSize += Math.Abs(low);
                    mostSize += Math.Abs(high);
                }
            }

            double over = least - rowUpper[row];
            double under = rowLower[row] - most;
            bool isOutOfReach = over > 2 * RowTolerance * leastSize || under > 2 * RowTolerance * mostSize;
            if (isOutOfReach || !IsRange(rowLower[row], rowUpper[row]))
            {
                return false;
            }

            if (double.IsFinite(over) && over >= -Rounding * leastSize)
            {
                Force(data, row, RowState.ForcedToUpper);
            }
            else if (double.IsFinite(under) && under >= -Rounding * mostSize)
            {
                Force(data, row, RowState.ForcedToLower);
            }
            else
            {
                State[row] = least >= rowLower[row] && most <= rowUpper[row] ? RowState.Redundant : RowState.Live;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Force(StageData data, int row, RowState state)
    {
        Structure structure = data.Structure;
        ReadOnlySpan<double> coefficient = data.Coefficient;
        State[row] = state;
        forcingRows[forcings++] = row;
        for (int entry = structure.RowStart[row]; entry < structure.RowStart[row + 1]; entry++)
        {
            int column = structure.EntryColumn[entry];
            if (coefficient[entry] == 0 || Lower[column] == Upper[column])
            {
                continue;
            }

            double value = (coefficient[entry] > 0) == (state == RowState.ForcedToUpper) ? Lower[column] : Upper[column];
            Lower[column] = value;
            Upper[column] = value;
            fixedBy[column] = row;
            for (int place = columns.Start[column]; place < columns.Start[column + 1]; place++)
            {
                if (State[columns.Row[place]] == RowState.Live)
                {
                    State[columns.Row[place]] = RowState.Unchecked;
                }
            }
        }
    }
}
