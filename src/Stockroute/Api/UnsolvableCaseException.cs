using Stockroute.Model;
using Stockroute.Solving;

namespace Stockroute;

/// <summary>
/// A well-formed case that cannot be solved as asked: its profit has no limit, or its tree is too large for the
/// exact method. The message is in the case's own words and may have several lines.
/// </summary>
public sealed class UnsolvableCaseException(string message) : Exception(message)
{
    /// <summary>The layers below cannot name this type, so the public API throws it for them.</summary>
    internal static T Around<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception cannot) when (cannot is CannotSolveException or InfeasibleCaseException)
        {
            throw new UnsolvableCaseException(cannot.Message);
        }
    }
}
