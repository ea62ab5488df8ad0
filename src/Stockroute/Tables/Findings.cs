namespace Stockroute.Tables;

/// <summary>Collects faults, warnings and notices, so that one reading reports them all.</summary>
internal sealed class Findings
{
    /// <summary>The cap is by file, so that one ruined table does not hide the faults of the others.</summary>
    public const int FaultsPerFile = 20;

    private readonly List<FileFaults> files = [];
    private readonly List<string> notices = [];
    private readonly List<string> warnings = [];

    /// <summary>What was ignored or inferred, and cannot change the result much.</summary>
    public IReadOnlyList<string> Notices => notices;

    /// <summary>What may have been meant otherwise than it was read.</summary>
    public IReadOnlyList<string> Warnings => warnings;

    public Findings Copy()
    {
        var copy = new Findings();
        copy.Add(this);
        foreach (var fault in files.SelectMany(file => file.Listed))
        {
            copy.Fault(fault.File, fault.Row, fault.Column, fault.Message);
        }

        return copy;
    }

    /// <summary>Takes over the notices and warnings of another reading.</summary>
    public void Add(Findings other)
    {
        notices.AddRange(other.notices);
        warnings.AddRange(other.warnings);
    }

    public void Fault(string file, int? row, string? column, string message)
    {
        var faults = Of(file);
        if (faults.Listed.Count < FaultsPerFile)
        {
            faults.Listed.Add(new TableFault(file, row, column, message));
        }
        else
        {
            faults.Unlisted++;
        }
    }

    public void Notice(string file, string message) => notices.Add($"{file}: {message}");

    public void Warn(string file, string message) => Warn($"{file}: {message}");

    public void Warn(string line) => warnings.Add(line);

    /// <summary>Whether further faults of the file are only counted, so that a costly message would be wasted.</summary>
    public bool IsFull(string file) => Of(file).Listed.Count == FaultsPerFile;

    /// <summary>By file and then by row. Where a file has too many to list, its last entry counts the rest.</summary>
    public List<TableFault> Faults()
    {
        var all = new List<TableFault>();
        foreach (var file in files)
        {
            all.AddRange(file.Listed.OrderBy(fault => fault.Row ?? 0));
            if (file.Unlisted > 0)
            {
                all.Add(new TableFault(file.Name, null, null, $"and {file.Unlisted} more in this file"));
            }
        }

        return all;
    }

    private FileFaults Of(string file)
    {
        foreach (var known in files)
        {
            if (known.Name == file)
            {
                return known;
            }
        }

        files.Add(new FileFaults(file));
        return files[^1];
    }

    private sealed class FileFaults(string name)
    {
        public string Name { get; } = name;

        public List<TableFault> Listed { get; } = [];

        public int Unlisted { get; set; }
    }
}
