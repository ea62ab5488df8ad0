namespace Stockroute.Tables.Files;

/// <summary>A file cannot be read at all. The message is for the user, and leaves out the file's name.</summary>
internal sealed class UnreadableFileException(string message) : Exception(message)
{
    /// <summary>What to tell the user, if a failure is the file's fault.</summary>
    public static string? ReasonOf(Exception failure) =>
        failure switch
        {
            UnreadableFileException => failure.Message,
            FileNotFoundException or DirectoryNotFoundException => "there is no such file",
            IOException or UnauthorizedAccessException or NotSupportedException => $"the file cannot be read: {failure.Message}",
            _ => null,
        };
}
