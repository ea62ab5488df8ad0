namespace Stockroute.Cli.Running;

/// <summary>Where to listen for workers, and how many to wait for.</summary>
internal sealed record ClusterRequest(string Address, int Workers);
