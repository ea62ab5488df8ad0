using System.Runtime.CompilerServices;

namespace Stockroute.Tables.Files;

internal static class CellText
{
    /// <summary>Drops the spaces round a cell, and what pasting leaves there unseen.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> text) =>
        text.IsEmpty || (text[0] is > ' ' and <= '~' && text[^1] is > ' ' and <= '~') ? text : TrimSlowly(text);

    private static ReadOnlySpan<char> TrimSlowly(ReadOnlySpan<char> text)
    {
        while (!text.IsEmpty && IsUnseen(text[0]))
        {
            text = text[1..];
        }

        while (!text.IsEmpty && IsUnseen(text[^1]))
        {
            text = text[..^1];
        }

        return text;
    }

    private static bool IsUnseen(char character) =>
        char.IsWhiteSpace(character) || character is '\uFEFF' or '\u200B' or '\u200E' or '\u200F' or '\u001A';
}
