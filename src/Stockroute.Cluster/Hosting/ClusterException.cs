namespace Stockroute.Cluster.Hosting;

/// <summary>The cluster is set up wrongly, in a way that the message tells the user how to mend.</summary>
internal sealed class ClusterException(string message, Exception? cause = null) : Exception(message, cause);
