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
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int IdOf(ReadOnlySpan<char> name) => _idsByText.TryGetValue(name, out var id) ? id : Add(name);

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
