using System.Text;
using Stockroute.Tables.Spellings;

namespace Stockroute.Tables.Files;

/// <summary>A CSV or TSV file, in any encoding and with any delimiter.</summary>
internal sealed class TextFile(string path)
{
    /// <summary>A delimiter that no text holds, for a file of one column.</summary>
    private const char NoDelimiter = '\u001F';

    private byte[]? bytes;

    public static IReadOnlyList<string> Extensions { get; } = [".csv", ".tsv", ".txt", ".tab"];

    /// <exception cref="UnreadableFileException">The file is too large.</exception>
    public byte[] Bytes => bytes ??= Load(path);

    /// <exception cref="UnreadableFileException">The file is too large.</exception>
    public static byte[] Load(string path)
    {
        // A spreadsheet program may still have the file open for writing.
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        if (file.Length > FileLimits.FileSize)
        {
            throw new UnreadableFileException(
                $"the file is too large: it has {file.Length >> 20} MB, and the limit is {FileLimits.FileSize >> 20} MB"
            );
        }

        byte[] content = GC.AllocateUninitializedArray<byte>((int)file.Length);
        file.ReadExactly(content);
        return content;
    }

    /// <summary>Tells <paramref name="onGuess"/> the name of an encoding that was only inferred.</summary>
    public IReadOnlyList<Layout> Layouts(TextEncodings encodings, Action<string> onGuess)
    {
        if (Bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
        {
            throw new UnreadableFileException("this is a workbook under another name; save it as CSV, or as .xlsx");
        }

        Encoding encoding = encodings.Of(Bytes);
        if (encodings.IsGuess(encoding))
        {
            onGuess(encoding.WebName);
        }

        string start = encoding.GetString(Bytes.AsSpan(0, Math.Min(Bytes.Length, 1 << 16))).TrimStart('\uFEFF');
        string first = start.TrimStart('"');
        bool isDeclared =
            first.StartsWith("sep=", StringComparison.OrdinalIgnoreCase)
            && first.Length > 4
            && first[4] is ',' or ';' or '\t' or '|';
        char[] delimiters = isDeclared ? [first[4]] : [NoDelimiter, .. ",;\t|".Where(start.Contains)];
        int lines = Bytes.AsSpan().Count((byte)'\n') + 1;
        return Array.ConvertAll(delimiters, LayoutOf);

        Layout LayoutOf(char delimiter)
        {
            string description = encoding.WebName + Describe(delimiter);
            return new Layout(SeparatorOf(delimiter, start), description, () =>
                new CsvRows(Open(encoding, isDeclared), delimiter, lines)
            );
        }
    }

    private static string Describe(char delimiter) =>
        delimiter switch
        {
            ',' => ", commas",
            ';' => ", semicolons",
            '\t' => ", tabs",
            '|' => ", bars",
            _ => "",
        };

    /// <summary>In a single column, a comma is put in quotes only by a program that would otherwise part cells with it.</summary>
    private static Separator SeparatorOf(char delimiter, string text) =>
        delimiter == ',' ? Separator.Comma
        : delimiter != NoDelimiter ? Separator.Other
        : !text.Contains(',') ? Separator.None
        : text.Contains('"') ? Separator.Comma
        : Separator.Other;

    /// <summary>A spreadsheet does not show the sep= line, so the rows are numbered without it.</summary>
    private TextReader Open(Encoding encoding, bool skipLine)
    {
        var text = new StreamReader(
            new MemoryStream(Bytes, writable: false),
            encoding,
            detectEncodingFromByteOrderMarks: false,
            1 << 14
        );
        if (text.Peek() == '\uFEFF')
        {
            text.Read();
        }

        if (skipLine)
        {
            text.ReadLine();
        }

        if (!LineEnds.HasBareReturn(Bytes))
        {
            return text;
        }

        using (text)
        {
            return new StringReader(LineEnds.Unify(text.ReadToEnd()));
        }
    }
}
