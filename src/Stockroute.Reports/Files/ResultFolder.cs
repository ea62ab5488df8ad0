using Stockroute.Cases.Reading;

namespace Stockroute.Reports.Files;

/// <summary>A folder that is known to take results, and in which no file is ever seen half written.</summary>
internal sealed class ResultFolder
{
    private ResultFolder(string location)
    {
        Location = location;
    }

    /// <summary>As the user gave it.</summary>
    public string Location { get; }

    /// <summary>Creates the folder and proves that the named files can be written, before time is spent on them.</summary>
    /// <param name="location">As the user gave it.</param>
    /// <param name="fileNames">All that the command may write.</param>
    /// <param name="inputs">The files that it reads, none of which may be among those.</param>
    /// <param name="mayHoldCase">For a file whose name no table of a case has.</param>
    public static ResultFolder Open(
        string location,
        IEnumerable<string> fileNames,
        IEnumerable<string>? inputs = null,
        bool mayHoldCase = false
    )
    {
        var folder = new ResultFolder(location);
        try
        {
            folder.Create(mayHoldCase);
            foreach (var name in fileNames)
            {
                if (inputs?.FirstOrDefault(input => SameFile.Is(input, folder.PathOf(name))) is { } input)
                {
                    throw new ResultFolderException(
                        location,
                        $"its {name} would overwrite the input '{input}'. Choose another folder."
                    );
                }

                folder.Probe(name);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new ResultFolderException(location, error.Message, error);
        }

        return folder;
    }

    /// <summary>Keeps other runs out until it is disposed, or the process ends.</summary>
    public IDisposable Reserve()
    {
        try
        {
            return new FileStream(
                PathOf(".stockroute.lock"),
                FileMode.OpenOrCreate,
                FileAccess.Write,
                FileShare.None,
                1,
                FileOptions.DeleteOnClose
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new ResultFolderException(
                Location,
                "another run is writing to it. Wait for that to end, or choose another folder.",
                error
            );
        }
    }

    /// <summary>Writes every file aside before it replaces any, so that a full disk does not leave two runs mixed.</summary>
    public void Replace(IReadOnlyList<ResultFile> files)
    {
        try
        {
            try
            {
                WriteDrafts(files);
                PromoteDrafts(files);
            }
            finally
            {
                DeleteDrafts(files);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new ResultFolderException(Location, error.Message, error);
        }
    }

    private void Create(bool mayHoldCase)
    {
        if (File.Exists(Location))
        {
            throw new ResultFolderException(Location, "it is a file, not a folder.");
        }

        // Judging by content, not by path, also catches links to the case, other spellings of it, and other cases.
        var files = Directory.CreateDirectory(Location).EnumerateFiles().Select(file => file.Name);
        if (!mayHoldCase && files.Any(file => CaseFiles.TableOf(file) == "settings"))
        {
            throw new ResultFolderException(Location, "it holds a case. Give the results a folder of their own.");
        }
    }

    private void Probe(string name)
    {
        if (Directory.Exists(PathOf(name)))
        {
            throw new ResultFolderException(Location, $"a folder named {name} is in the way.");
        }

        if (File.Exists(PathOf(name)))
        {
            // Fails on a read-only file, and on one that a spreadsheet holds open.
            File.Open(PathOf(name), FileMode.Open, FileAccess.Write, FileShare.ReadWrite).Dispose();
        }

        // Not under the draft's own name, which a run that has the folder may be writing.
        File.Create(PathOf($".{Path.GetRandomFileName()}.tmp"), 1, FileOptions.DeleteOnClose).Dispose();
    }

    private void WriteDrafts(IReadOnlyList<ResultFile> files)
    {
        foreach (var file in files)
        {
            if (file.Write is { } write)
            {
                using var draft = CreateDraft(file.Name);
                write(draft);
                draft.Flush(flushToDisk: true);
            }
        }
    }

    private void PromoteDrafts(IReadOnlyList<ResultFile> files)
    {
        foreach (var file in files)
        {
            if (file.Write is null)
            {
                File.Delete(PathOf(file.Name));
            }
            else
            {
                File.Move(DraftOf(file.Name), PathOf(file.Name), overwrite: true);
            }
        }
    }

    private void DeleteDrafts(IReadOnlyList<ResultFile> files)
    {
        foreach (var file in files)
        {
            File.Delete(DraftOf(file.Name));
        }
    }

    private FileStream CreateDraft(string name)
    {
        // A run that was killed may have left one.
        File.Delete(DraftOf(name));
        return new FileStream(DraftOf(name), FileMode.CreateNew, FileAccess.Write);
    }

    private string PathOf(string name) => Path.Combine(Location, name);

    private string DraftOf(string name) => Path.Combine(Location, $".{name}.tmp");
}
