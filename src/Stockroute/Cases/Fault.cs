using System.Globalization;

namespace Stockroute.Cases;

/// <summary>Something wrong with the input. The row is the one that a spreadsheet shows: empty lines count.</summary>
public sealed record Fault(string File, int? Row, string? Column, string Message)
{
    /// <summary>As the commands print it.</summary>
    public override string ToString()
    {
        var row = Row is int number ? ", row " + number.ToString(CultureInfo.InvariantCulture) : "";
        var column = Column is null ? "" : ", column " + Column;
        return $"{File}{row}{column}: {Message}";
    }
}
