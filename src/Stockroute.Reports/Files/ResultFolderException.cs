namespace Stockroute.Reports.Files;

/// <summary>Results cannot go where the user asked. The message says where and why.</summary>
internal sealed class ResultFolderException(string path, string reason, Exception? cause = null)
    : Exception($"Cannot write to '{path}': {reason}", cause);
