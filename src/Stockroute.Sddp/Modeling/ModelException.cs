using Stockroute.Sddp.Graphs;

namespace Stockroute.Sddp.Modeling;

/// <summary>A model is malformed, is of a kind that the engine does not solve, or has no finite optimum.</summary>
public sealed class ModelException : Exception
{
    internal ModelException(string message)
        : base(message) { }

    /// <summary>The layers below cannot name this type, so the public face throws it for them.</summary>
    internal static T Around<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InvalidGraphException invalid)
        {
            throw new ModelException(invalid.Message);
        }
    }
}
