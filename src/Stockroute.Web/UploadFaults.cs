using System.Text;
using Stockroute.Cases;
using Stockroute.Tables.Files;

namespace Stockroute.Web;

/// <summary>A fault, with its row as it stands in the file if that could be read.</summary>
internal sealed record ShownFault(string File, int? Row, string? Column, string Message, RowExcerpt? Excerpt)
{
    public static ShownFault Of(Fault fault, RowExcerpt? excerpt = null) =>
        new(fault.File, fault.Row, fault.Column, fault.Message, excerpt);
}

/// <summary>The faults of an upload. Its files are not kept, so the rows come with them.</summary>
internal sealed class FaultyUploadException(IReadOnlyList<ShownFault> faults) : Exception("The case has faults.")
{
    private const string SheetMark = ", sheet ";

    public IReadOnlyList<ShownFault> Faults => faults;

    /// <summary>The files are looked for anywhere under the folder.</summary>
    public static FaultyUploadException Of(IReadOnlyList<Fault> faults, string folder, Encoding? encoding)
    {
        string[] paths = Directory.GetFiles(folder, "*", SearchOption.AllDirectories);
        var excerpts = new Dictionary<Fault, RowExcerpt?>();
        foreach (IGrouping<string, Fault> file in faults.Where(fault => fault.Row is not null).GroupBy(fault => fault.File))
        {
            string[] names = file.Key.Split(SheetMark, 2);
            if (Array.Find(paths, path => Path.GetFileName(path) == names[0]) is string own)
            {
                KeyValuePair<int, string?>[] places =
                [
                    .. file.Select(fault => KeyValuePair.Create(fault.Row!.Value, fault.Column)),
                ];
                foreach (
                    (Fault fault, RowExcerpt? excerpt) in file.Zip(
                        RowExcerpt.Read(own, names.ElementAtOrDefault(1), encoding, places)
                    )
                )
                {
                    excerpts[fault] = excerpt;
                }
            }
        }

        return new FaultyUploadException([.. faults.Select(fault => ShownFault.Of(fault, excerpts.GetValueOrDefault(fault)))]);
    }
}
