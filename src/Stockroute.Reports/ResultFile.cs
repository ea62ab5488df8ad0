using System.Text;

namespace Stockroute.Reports;

/// <summary>A file that a command owns in a results folder.</summary>
/// <param name="Name">With its extension.</param>
/// <param name="Write">Null when this run has nothing to put in it, so that an earlier run's file is removed.</param>
internal sealed record ResultFile(string Name, Action<Stream>? Write)
{
    // Without the byte order mark, Excel reads UTF-8 as the system's legacy code page.
    private static readonly UTF8Encoding MarkedUtf8 = new(encoderShouldEmitUTF8Identifier: true);

    public static ResultFile Csv(ResultTable table) => Csv(table, isExact: false);

    /// <summary>With numbers that read back to the same bits.</summary>
    public static ResultFile ExactCsv(ResultTable table) => Csv(table, isExact: true);

    private static ResultFile Csv(ResultTable table, bool isExact)
    {
        string name = table.Name + ".csv";
        if (table.Write is not { } write)
        {
            return new ResultFile(name, Write: null);
        }

        return new ResultFile(name, stream =>
        {
            using var text = new StreamWriter(stream, MarkedUtf8, bufferSize: 1 << 16, leaveOpen: true);
            write(new CsvWriter(text, isExact));
        });
    }
}
