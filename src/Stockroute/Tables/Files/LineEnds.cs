namespace Stockroute.Tables.Files;

/// <summary>A file that was pieced together may end its lines in several ways, and the CSV reader goes by the first.</summary>
internal static class LineEnds
{
    public static bool HasBareReturn(ReadOnlySpan<byte> bytes) => bytes.Count((byte)'\r') > bytes.Count("\r\n"u8);

    /// <summary>Turns each carriage return that ends a line by itself into a line feed. One in a quoted cell is text.</summary>
    public static string Unify(string text) => string.Create(text.Length, text, CopyUnified);

    private static void CopyUnified(Span<char> unified, string original)
    {
        bool isQuoted = false;
        bool mayOpen = true;
        for (int i = 0; i < unified.Length; i++)
        {
            char character = original[i];
            bool isBare = character == '\r' && !isQuoted && (i + 1 == original.Length || original[i + 1] != '\n');
            bool toggles = character == '"' && (isQuoted || mayOpen);
            unified[i] = isBare ? '\n' : character;
            isQuoted ^= toggles;
            mayOpen = toggles || character is ',' or ';' or '\t' or '|' or '\r' or '\n';
        }
    }
}
