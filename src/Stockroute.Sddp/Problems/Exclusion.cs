namespace Stockroute.Sddp.Problems;

/// <summary>Either a column is 0, or all of some others are.</summary>
internal sealed record Exclusion(int Column, int[] Others);
