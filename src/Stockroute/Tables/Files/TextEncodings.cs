using System.Text;
using System.Text.Unicode;

namespace Stockroute.Tables.Files;

/// <summary>Finds the encoding of text files. Those read together were saved alike, so each is evidence for the rest.</summary>
internal sealed class TextEncodings(Encoding? given, Func<IEnumerable<byte[]>> allFiles)
{
    private static readonly Encoding Utf8Text = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

    private readonly Lazy<Votes> votes = new(() =>
        Count(allFiles().Where(bytes => Declared(bytes) is null && !Utf8.IsValid(bytes)))
    );

    /// <summary>Null if there is none of that name.</summary>
    public static Encoding? Named(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        string plain = name.Trim().ToLowerInvariant().Replace('_', '-');
        plain = plain switch
        {
            "utf8" or "utf-8-sig" => "utf-8",
            "utf16" => "utf-16",
            "sjis" => "shift-jis",
            _ => plain,
        };
        var undecodable = new DecoderReplacementFallback("\uFFFD");
        try
        {
            return int.TryParse(plain.StartsWith("cp", StringComparison.Ordinal) ? plain[2..] : plain, out int page) && page > 0
                ? Encoding.GetEncoding(page, EncoderFallback.ReplacementFallback, undecodable)
                : Encoding.GetEncoding(plain, EncoderFallback.ReplacementFallback, undecodable);
        }
        catch (Exception unknown) when (unknown is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>Whether the encoding was only inferred from the letters, so that the user should hear of it.</summary>
    public bool IsGuess(Encoding encoding) => given is null && encoding.CodePage is 1252 or 54936;

    /// <exception cref="UnreadableFileException">The bytes could be more than one encoding.</exception>
    public Encoding Of(byte[] bytes)
    {
        if ((Declared(bytes) ?? given) is Encoding known)
        {
            return known;
        }

        if (Utf8.IsValid(bytes))
        {
            // A few Chinese characters in GB18030 are valid UTF-8 by chance, as letters of two bytes.
            bool isLookalike =
                !Ascii.IsValid(bytes)
                && bytes.AsSpan().IndexOfAnyInRange((byte)0xE0, (byte)0xFF) < 0
                && votes.Value is { Chinese: > 0, Western: 0 }
                && Count([bytes]) is { Chinese: > 0, Western: 0, CanBeChinese: true };
            return isLookalike ? Named("gb18030")! : Utf8Text;
        }

        Votes own = Count([bytes]);
        string? name = own.Verdict
            ?? (votes.Value with { CanBeChinese = own.CanBeChinese, CanBeWestern = own.CanBeWestern }).Verdict;
        int row = bytes.AsSpan(0, bytes.AsSpan().IndexOfAnyInRange((byte)0x80, (byte)0xFF)).Count((byte)'\n') + 1;
        return name is not null
            ? Named(name)!
            : throw new UnreadableFileException(
                $"the text, from line {row} on, is not UTF-8, and nothing shows which encoding it has; "
                    + "save it as \"CSV UTF-8\", or add --encoding, such as windows-1252, gb18030, windows-1251 or shift_jis"
            );
    }

    /// <summary>By a byte order mark, or by the zero bytes that ASCII has in UTF-16.</summary>
    private static Encoding? Declared(byte[] bytes) =>
        bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => Utf8Text,
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            [0x84, 0x31, 0x95, 0x33, ..] => Named("gb18030"),
            _ => null,
        };

    /// <summary>
    /// Judges each run of bytes above ASCII: Chinese comes in pairs that stand alone, and accents come singly, inside words.
    /// </summary>
    private static Votes Count(IEnumerable<byte[]> files)
    {
        var votes = new Votes(0, 0, CanBeChinese: true, CanBeWestern: true);
        foreach (byte[] bytes in files)
        {
            votes = votes with { CanBeChinese = votes.CanBeChinese && !Named("gb18030")!.GetString(bytes).Contains('\uFFFD') };
            for (int start = 0, end; start < bytes.Length; start = end + 1)
            {
                for (end = start; end < bytes.Length && bytes[end] >= 0x80; )
                {
                    end++;
                }

                if (end > start)
                {
                    bool followsLetter = start > 0 && IsLetter(bytes[start - 1]);
                    bool precedesLetter = end < bytes.Length && IsLetter(bytes[end]);
                    votes = votes.With(bytes.AsSpan(start..end), followsLetter, precedesLetter);
                }
            }
        }

        return votes;

        static bool IsLetter(byte character) => char.IsAsciiLetter((char)character);
    }

    private readonly record struct Votes(int Chinese, int Western, bool CanBeChinese, bool CanBeWestern)
    {
        public string? Verdict =>
            CanBeChinese && Chinese > 2 * Western ? "gb18030"
            : CanBeWestern && Western > 2 * Chinese ? "windows-1252"
            : null;

        public Votes With(ReadOnlySpan<byte> run, bool followsLetter, bool precedesLetter)
        {
            bool isCommonChinese = run.Length % 2 == 0 && !run.ContainsAnyInRange((byte)0x80, (byte)0xA0);
            bool isUnused = run.IndexOfAny([(byte)0x81, (byte)0x8D, (byte)0x8F, (byte)0x90, (byte)0x9D]) >= 0;
            if (run.Length >= 4 || isUnused)
            {
                return this with { Chinese = Chinese + (isCommonChinese ? 2 : 0), CanBeWestern = false };
            }

            bool isInWord = followsLetter && precedesLetter;
            if (isCommonChinese && !isInWord)
            {
                return this with { Chinese = Chinese + (followsLetter || precedesLetter ? 0 : 1) };
            }

            return this with
            {
                Western = Western + (followsLetter || !CanBeChinese || run.Length == 1 ? 1 : 0),
            };
        }
    }
}
