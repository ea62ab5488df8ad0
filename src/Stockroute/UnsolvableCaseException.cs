namespace Stockroute;

/// <summary>
/// A well-formed case that cannot be solved as asked: its profit has no limit, or its tree is too large for the
/// exact method. The message is in the case's own words and may have several lines.
/// </summary>
public sealed class UnsolvableCaseException(string message) : Exception(message);
