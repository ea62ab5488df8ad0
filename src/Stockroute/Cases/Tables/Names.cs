using System.Runtime.CompilerServices;

namespace Stockroute.Cases.Tables;

/// <summary>Numbers names from 0 in the order in which they are met. Once closed, it takes no new ones.</summary>
internal sealed class Names
{
    /// <summary>Stands for an empty cell.</summary>
    public const int None = -1;

    private readonly List<string> _names = [];
    private readonly Dictionary<string, int> _ids = new(StringComparer.Ordinal);
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> _idsByText;

    public Names() => _idsByText = _ids.GetAlternateLookup<ReadOnlySpan<char>>();

    public IReadOnlyList<string> All => _names;

    public int Count => _names.Count;

    /// <summary>What a name must be, such as "a site in sites.csv"; null while any name will do.</summary>
    public string? Expected { get; private set; }

    public string this[int id] => _names[id];

    public void Close(string expected) => Expected = expected;

    /// <summary>The name's number, or <see cref="None"/> if it is new and the list is closed.</summary>
    public int IdOf(ReadOnlySpan<char> name) => _idsByText.TryGetValue(name, out var id) ? id : Add(name);

    /// <summary>Long tables mostly repeat the name above or go on to the next, and comparing is cheaper than hashing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int IdOf(ReadOnlySpan<char> name, int near) => Is(near, name) ? near : Is(near + 1, name) ? near + 1 : IdOf(name);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Is(int id, ReadOnlySpan<char> name) => (uint)id < (uint)_names.Count && name.SequenceEqual(_names[id]);

    private int Add(ReadOnlySpan<char> name)
    {
        if (Expected is not null)
        {
            return None;
        }

        _names.Add(name.ToString());
        _ids.Add(_names[^1], Count - 1);
        return Count - 1;
    }
}
