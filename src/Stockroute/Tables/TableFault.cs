namespace Stockroute.Tables;

/// <summary>Something wrong with a file. The row is the one that a spreadsheet shows.</summary>
internal sealed record TableFault(string File, int? Row, string? Column, string Message);
