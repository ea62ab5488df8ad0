using Stockroute.Tables.Columns;

namespace Stockroute.Cases.Lookup;

/// <summary>A key of a table: what it is called, the names that it can take, and each row's choice among them.</summary>
internal sealed class Axis(string kind, IReadOnlyList<string> names, int[] idsByRow, int[]? meantByEmpty = null)
{
    /// <summary>For a table that lacks the key.</summary>
    public static Axis Absent { get; } = new("", [""], []);

    public int Count { get; } = names.Count;

    /// <summary>What an empty cell stands for: everything, unless the table says otherwise.</summary>
    public int[] MeantByEmpty { get; } = meantByEmpty ?? Everything(names.Count);

    /// <summary>Negative where the row leaves the key empty.</summary>
    public int this[int row] => idsByRow.Length == 0 ? -1 : idsByRow[row];

    public static Axis Of(NameColumn column, int[]? meantByEmpty = null) =>
        new(column.Name, column.Names.All, column.Ids, meantByEmpty);

    public string NameOf(int id) => names[id];

    public string Describe(int id) => $"{kind} {names[id]}";

    private static int[] Everything(int count)
    {
        var ids = new int[count];
        for (var i = 0; i < count; i++)
        {
            ids[i] = i;
        }

        return ids;
    }
}
