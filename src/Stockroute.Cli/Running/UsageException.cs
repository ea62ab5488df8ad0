namespace Stockroute.Cli.Running;

/// <summary>Flags that are each well formed, but do not suit each other or the case.</summary>
internal sealed class UsageException(string message) : Exception(message);
