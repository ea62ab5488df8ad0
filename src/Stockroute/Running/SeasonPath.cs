namespace Stockroute.Running;

/// <summary>One way in which all periods turn out. Its weight is a probability in a whole tree, and otherwise 1.</summary>
internal sealed record SeasonPath(string Name, double Weight, IReadOnlyList<RealizedPeriod> Periods);
