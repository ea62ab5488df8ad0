using System.Runtime.CompilerServices;

namespace Stockroute.Tables.Columns;

/// <summary>Numbers names from 0 in the order in which they are met. Once closed, it takes no new ones.</summary>
internal sealed class Names
{
    /// <summary>Stands for an empty cell.</summary>
    public const int None = -1;

    private readonly List<string> names = [];
    private readonly Dictionary<string, int> ids = new(StringComparer.Ordinal);
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> idsByText;

    public Names() => idsByText = ids.GetAlternateLookup<ReadOnlySpan<char>>();

    public IReadOnlyList<string> All => names;

    public int Count => names.Count;

    /// <summary>What a name must be, such as "a name in names.csv"; null while any name will do.</summary>
    public string? Expected { get; private set; }

    public string this[int id] => names[id];

    /// <summary>A closed list.</summary>
    public static Names Of(IEnumerable<string> all, string expected)
    {
        var known = new Names();
        foreach (var name in all)
        {
            known.IdOf(name);
        }

        known.Close(expected);
        return known;
    }

    public void Close(string expected) => Expected = expected;

    /// <summary>The name's number, or <see cref="None"/> if it is new and the list is closed.</summary>
    public int IdOf(ReadOnlySpan<char> name) => idsByText.TryGetValue(name, out var id) ? id : Add(name);

    /// <summary>Long tables mostly repeat the name above or go on to the next, and comparing is cheaper than hashing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int IdOf(ReadOnlySpan<char> name, int near) =>
        Is(near, name) ? near
        : Is(near + 1, name) ? near + 1
        : IdOf(name);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Is(int id, ReadOnlySpan<char> name) => (uint)id < (uint)names.Count && name.SequenceEqual(names[id]);

    private int Add(ReadOnlySpan<char> name)
    {
        if (Expected is not null)
        {
            return None;
        }

        names.Add(name.ToString());
        ids.Add(names[^1], Count - 1);
        return Count - 1;
    }
}
