namespace Stockroute.Model;

/// <summary>
/// A well-formed case cannot be solved as asked. The message is in the case's own words, and may have several lines.
/// </summary>
internal sealed class CannotSolveException(string message) : Exception(message);
