using Stockroute.Tables.Spellings;

namespace Stockroute.Tables.Columns;

internal enum Need
{
    Optional,

    /// <summary>The header must have the column, but cells may be empty.</summary>
    Header,

    EveryRow,
}

/// <summary>
/// Parses and stores one column of a table. Rows are referred to by position, from 0. A column that the file
/// leaves out takes no memory and reads as empty.
/// </summary>
internal abstract class Column(string name, Need need)
{
    private HashSet<string>? refused;

    public string Name { get; } = name;

    public Need Need { get; } = need;

    /// <summary>A row cannot be used if one of its keys is faulty.</summary>
    public bool IsKey { get; init; }

    /// <summary>It says when a row applies, so the table may have a column for each period in its place.</summary>
    public virtual bool IsTime => false;

    /// <summary>It cannot vary by period.</summary>
    public bool IsTimeless { get; init; }

    /// <summary>Other titles that it is read under, unless the header has its own name too.</summary>
    public IReadOnlyList<string> Synonyms { get; init; } = [];

    public bool IsPresent { get; set; }

    /// <summary>Among the cells of the header, if it is present.</summary>
    public int Position { get; set; }

    /// <summary>A fault was reported, so further complaints about this column's values could be mere consequences.</summary>
    public bool IsDamaged { get; set; }

    /// <summary>That of the file being read.</summary>
    public Dialect Dialect { get; set; } = new("", Separator.None);

    /// <summary>Whether the cell that was last read puts its row outside what is wanted.</summary>
    public bool LeavesOutRow { get; protected set; }

    public abstract void Resize(int rows);

    /// <summary>Stores the cell, or stores it as empty and returns false.</summary>
    public abstract bool TryRead(ReadOnlySpan<char> text, int row);

    /// <summary>Whether refusing this text would tell the user something new. A wrong key tends to be repeated.</summary>
    public bool IsNewMistake(ReadOnlySpan<char> text) => this is NumberColumn || (refused ??= []).Add(text.ToString());

    /// <summary>Forgets a reading, so that the file can be read again.</summary>
    public void Reset()
    {
        IsPresent = false;
        IsDamaged = false;
        refused = null;
    }

    /// <summary>Why <see cref="TryRead"/> refused the text.</summary>
    public abstract string Objection(ReadOnlySpan<char> text);
}
