using Stockroute.Sddp.Problems;

namespace Stockroute.Sddp.Tests.Interior;

/// <summary>A problem that is being written, and the seeded draws for it.</summary>
internal sealed class Draft(int seed)
{
    public const double Unlimited = double.PositiveInfinity;

    private readonly SplitMix random = new(seed, stream: 0);
    private readonly List<Column> columns = [];
    private readonly List<Row> rows = [];

    public double Constant { get; set; }

    public double Between(double low, double high) => low + ((high - low) * random.NextDouble());

    public int Below(int count) => (int)Between(0, count);

    public bool Chance(double probability) => random.NextDouble() < probability;

    public int AddColumn(double cost, double lower = 0, double upper = Unlimited, double square = 0)
    {
        columns.Add(new Column(cost, square, lower, upper));
        return columns.Count - 1;
    }

    public int AddRow(double lower, double upper)
    {
        rows.Add(new Row(lower, upper, []));
        return rows.Count - 1;
    }

    public void Enter(int row, int column, double coefficient) => rows[row].Entries[column] = coefficient;

    public StageData Finish()
    {
        int[] rowStart = new int[rows.Count + 1];
        for (int row = 0; row < rows.Count; row++)
        {
            rowStart[row + 1] = rowStart[row] + rows[row].Entries.Count;
        }

        var data = new StageData(new Structure(columns.Count, rowStart, [.. rows.SelectMany(row => row.Entries.Keys)], [], []));
        data.Constant = Constant;
        rows.SelectMany(row => row.Entries.Values).ToArray().CopyTo(data.Coefficient);
        for (int column = 0; column < columns.Count; column++)
        {
            (data.Cost[column], data.Square[column], data.Lower[column], data.Upper[column]) = columns[column];
        }

        for (int row = 0; row < rows.Count; row++)
        {
            data.RowLower[row] = rows[row].Lower;
            data.RowUpper[row] = rows[row].Upper;
        }

        return data;
    }

    private sealed record Column(double Cost, double Square, double Lower, double Upper);

    private sealed record Row(double Lower, double Upper, SortedDictionary<int, double> Entries);
}
