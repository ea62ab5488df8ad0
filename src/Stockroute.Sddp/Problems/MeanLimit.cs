namespace Stockroute.Sddp.Problems;

/// <summary>A limit on the mean, over all paths, of a sum of columns.</summary>
/// <param name="Columns">By stage.</param>
/// <param name="Most">For that mean.</param>
/// <param name="ExcessCost">For each unit above it. It is high, so that the limit is passed only if it must be.</param>
internal sealed record MeanLimit(int[][] Columns, double Most, double ExcessCost);
