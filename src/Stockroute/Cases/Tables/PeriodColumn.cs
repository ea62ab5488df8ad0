using System.Runtime.CompilerServices;

namespace Stockroute.Cases.Tables;

/// <summary>A period or a range of them: counted from 1 in the file and from 0 here.</summary>
internal sealed class PeriodColumn(int periods, Need need = Need.Optional) : Column("period", need)
{
    // An empty cell covers the same periods as a full range, but fills one key fewer.
    private const short Empty = -1;

    private short[] first = [];
    private short[] last = [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsFilled(int row) => this.first.Length > 0 && this.first[row] != Empty;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int First(int row) => IsFilled(row) ? this.first[row] : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Last(int row) => IsFilled(row) ? this.last[row] : periods - 1;

    public override void Resize(int rows)
    {
        Array.Resize(ref this.first, rows);
        Array.Resize(ref this.last, rows);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool TryRead(ReadOnlySpan<char> text, int row)
    {
        this.first[row] = Empty;
        if (!TryParse(text, out var first, out var last) || first < 1 || last > periods || first > last)
        {
            return text.IsEmpty;
        }

        this.first[row] = (short)(first - 1);
        this.last[row] = (short)(last - 1);
        return true;
    }

    public override string Objection(ReadOnlySpan<char> text)
    {
        if (!TryParse(text, out var first, out var last))
        {
            return $"{Spelling.Quote(text)} is not a period such as 3 or a range such as 2..6";
        }

        return last >= 1 && first > last && first <= periods
            ? $"{Spelling.Quote(text)} ends before it starts{Spelling.DidYouMean($"{last}..{first}")}"
            : $"{Spelling.Quote(text)} is outside the periods 1 to {periods}";
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryParse(ReadOnlySpan<char> text, out double first, out double last)
    {
        if (NumberText.TryParse(text, out first))
        {
            last = first;
            return first == Math.Floor(first);
        }

        return TryParseRange(text, out first, out last);
    }

    private static bool TryParseRange(ReadOnlySpan<char> text, out double first, out double last)
    {
        first = 0;
        last = 0;
        var dots = text.IndexOf("..");
        return dots > 0
            && NumberText.TryParse(text[..dots], out first)
            && NumberText.TryParse(text[(dots + 2)..], out last)
            && first == Math.Floor(first)
            && last == Math.Floor(last);
    }
}
