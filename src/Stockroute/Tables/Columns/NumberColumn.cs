using System.Runtime.CompilerServices;
using Stockroute.Distributions;
using Stockroute.Tables.Spellings;

namespace Stockroute.Tables.Columns;

/// <summary>Numbers and, in some columns, distributions.</summary>
internal sealed class NumberColumn(string name, NumberRange range, Need need = Need.Optional) : Column(name, need)
{
    private double[] values = [];
    private Distribution?[] distributions = [];

    public bool TakesDistributions { get; init; }

    /// <summary>Whether the word forecast may stand in place of a distribution.</summary>
    public bool TakesForecast { get; init; }

    /// <summary>Whether yes and no may stand for 1 and 0.</summary>
    public bool TakesYesAndNo { get; init; }

    /// <summary>False for one that only counts something off.</summary>
    public bool IsMeasure { get; init; } = true;

    public bool HasDistributions => distributions.Length > 0;

    /// <summary>NaN for an empty cell, and 0 in place of a distribution.</summary>
    public double this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => values.Length == 0 ? double.NaN : values[row];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsFilled(int row) => !double.IsNaN(this[row]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Distribution? DistributionAt(int row) => HasDistributions ? distributions[row] : null;

    public bool Agree(int row, int other) => this[row] == this[other] && DistributionAt(row) == DistributionAt(other);

    public override void Resize(int rows)
    {
        Array.Resize(ref values, rows);
        if (HasDistributions)
        {
            Array.Resize(ref distributions, rows);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool TryRead(ReadOnlySpan<char> text, int row)
    {
        values[row] = double.NaN;
        if (HasDistributions)
        {
            // The position may have held a row that was dropped.
            distributions[row] = null;
        }

        if (text.IsEmpty)
        {
            return true;
        }

        if (!Dialect.TryNumber(text, Name, out var value))
        {
            values[row] = TakesYesAndNo ? YesOrNo.Read(text) : double.NaN;
            return IsFilled(row) || (TakesDistributions && TryReadDistribution(text, row));
        }

        values[row] = range.Contains(value) ? value : double.NaN;
        return IsFilled(row);
    }

    public override string Objection(ReadOnlySpan<char> text)
    {
        if (!DistributionText.LooksLikeOne(text))
        {
            var number = ReadNumber(text.ToString());
            var isSlip = TakesForecast && Spelling.SlipOf(text.ToString(), [FromHistory.Word]) is not null;
            var advice = isSlip ? Spelling.DidYouMean(FromHistory.Word) : "";
            return number is null && TakesYesAndNo
                ? $"{Spelling.Quote(text)} is neither yes, no nor a number"
                : range.Objection(text, number) + advice;
        }

        if (!TakesDistributions)
        {
            return $"takes a number and no distribution, but is {Spelling.Quote(text)}";
        }

        DistributionText.Parse(text, range, ReadNumber, out var objection);
        return objection;
    }

    private double? ReadNumber(string text) => Dialect.TryNumber(text, Name, out var value) ? value : null;

    private bool TryReadDistribution(ReadOnlySpan<char> text, int row)
    {
        var distribution =
            TakesForecast && text.Equals(FromHistory.Word, StringComparison.OrdinalIgnoreCase) ? new FromHistory()
            : DistributionText.LooksLikeOne(text) ? DistributionText.Parse(text, range, ReadNumber, out _)
            : null;
        if (distribution is null)
        {
            return false;
        }

        if (!HasDistributions)
        {
            distributions = new Distribution?[values.Length];
        }

        distributions[row] = distribution;
        values[row] = 0;
        return true;
    }
}
